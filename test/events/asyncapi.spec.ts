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
  const source = readFileSync(join(ROOT, 'libs/catalog/src/events.ts'), 'utf8');
  const inCode = [...source.split('interface EventData')[1].matchAll(/^ {2}([A-Z]\w+):/gm)].map(([, type]) => type);
  const described = variants.map(({ type }) => type.const).sort();
  expect(described).toEqual(inCode.sort());
  expect(described).toEqual([...new Set(events.map(({ type }) => type))].sort());
});

it('describes every field of every event', () => {
  // The file leaves room for later fields. Here there is none, so that an undescribed one shows.
  for (const { data } of variants) data.unevaluatedProperties = false;
  const ajv = addFormats(new Ajv({ strict: false }));
  const validate = ajv.compile({ components, $ref: '#/components/schemas/Event', unevaluatedProperties: false });

  expect(events.filter((event) => !validate(event))).toEqual([]);
  expect(validate({ ...events[0], data: { ...events[0].data, extra: 1 } })).toBe(false);
  expect(JSON.stringify(events)).not.toMatch(/create-buyer|Administrator/);
});

it('describes the events of version 1 too, which a feed still has', () => {
  const released = Object.values(JSON.parse(readFileSync(join(ROOT, 'test/fixtures/v1/events.json'), 'utf8'))).flat();
  const validate = addFormats(new Ajv({ strict: false })).compile({ components, $ref: '#/components/schemas/Event' });
  expect(released.filter((event) => !validate(event))).toEqual([]);
});
