import Ajv from 'ajv/dist/2019.js';
import addFormats from 'ajv-formats';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { recordEveryEvent } from '../support/every-event.js';
import { startInstance } from '../support/instance.js';
import { ROOT } from '../support/processes.js';

const { components } = parse(readFileSync(join(ROOT, 'docs/asyncapi.yaml'), 'utf8'));
const variants = components.schemas.Event.oneOf.map(({ properties }) => properties);

let events;
beforeAll(async () => {
  const instance = await startInstance();
  const { api } = instance;
  await recordEveryEvent(instance);
  events = [...(await api.in('DEV').events()), ...(await api.in('PROD').events())];
});

it('describes every type of event that the code has, and no other', () => {
  const inCode = ['events.ts', 'access/events.ts'].flatMap((file) => {
    const [, declared] = readFileSync(join(ROOT, 'libs/catalog/src', file), 'utf8').split(/interface \w*EventData/);
    return [...declared.matchAll(/^ {2}([A-Z]\w+):/gm)].map(([, type]) => type);
  });
  const described = variants.map(({ type }) => type.const).sort();
  expect(described).toEqual(inCode.sort());
  expect(described).toEqual([...new Set(events.map(({ type }) => type))].sort());
});

it('describes every field of every event', () => {
  // The file leaves room for later fields. Here there is none, so that an undescribed one shows.
  for (const { data } of variants) data.unevaluatedProperties = false;
  components.schemas.DutyStaged.properties.version.oneOf[0].unevaluatedProperties = false;
  const ajv = addFormats(new Ajv({ strict: false }));
  const validate = ajv.compile({ components, $ref: '#/components/schemas/Event', unevaluatedProperties: false });

  expect(events.filter((event) => !validate(event))).toEqual([]);
  expect(validate({ ...events[0], data: { ...events[0].data, extra: 1 } })).toBe(false);
  expect(events.find(({ type }) => type === 'DutyDeployed').data.version.permissions).toEqual(['goods:pick']);
  expect(JSON.stringify(events)).not.toMatch(/create-buyer|Administrator/);
});

it.each(['v1', 'v2'])('describes the events of a %s log too, which a feed still has', (version) => {
  const file = join(ROOT, 'test/fixtures', version, 'events.json');
  const released = Object.values(JSON.parse(readFileSync(file, 'utf8'))).flat();
  const validate = addFormats(new Ajv({ strict: false })).compile({ components, $ref: '#/components/schemas/Event' });
  expect(released.filter((event) => !validate(event))).toEqual([]);
});
