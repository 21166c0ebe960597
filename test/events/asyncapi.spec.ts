import { jsonEvent } from '@eventstore/db-client';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2019.js';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { Outsider } from '../support/eventstore/outsider.js';
import { startEventStore } from '../support/eventstore/start.js';
import { recordControl, recordEveryEvent } from '../support/every-event.js';
import { FIXTURES } from '../support/fixtures.js';
import { startInstance } from '../support/instance.js';
import { ROOT, runCli } from '../support/processes.js';
import { useServer } from '../support/server.js';

const { components } = parse(readFileSync(join(ROOT, 'docs/asyncapi.yaml'), 'utf8'));
const variants = components.schemas.Event.oneOf.map(({ properties }) => properties);

const server = useServer({
  companies: 1,
  clients: [{ clientId: 'approver' }],
  env: { ROLEBOOK_APPROVAL_COMPANIES: 'C1' },
});

async function skippedForeignEvents() {
  const servers = await startEventStore();
  const [instance, outsider] = [
    await startInstance({ ROLEBOOK_EVENTSTORE_URL: servers.url }),
    new Outsider(servers.url),
  ];
  await outsider.append('rolebook-DEV', jsonEvent({ type: 'OrderPlaced', data: {} }));
  await runCli(['skip-foreign-events', 'DEV'], instance.env);
  return instance.api
    .events()
    .finally(() => Promise.all([instance.kill(), outsider.close()]).then(() => servers.stop()));
}

let events;
beforeAll(async () => {
  const { instance, api } = server;
  const guarded = server.emptyCompany();
  await recordEveryEvent(instance);
  await recordControl(guarded, (await server.as('approver')).in(guarded.company));
  await api.put('/system/duties/100000', { name: 'Pick' }, { 'idempotency-key': 'as it is' });
  const unguarded = { ...instance.env, ROLEBOOK_APPROVAL_COMPANIES: undefined };
  expect((await runCli(['lift-approval', 'C1', '--reason', 'A private reason'], unguarded)).code).toBe(0);
  expect((await runCli(['confirm-restore'], instance.env)).code).toBe(0);
  events = (await Promise.all([api.in('DEV'), api.in('PROD'), guarded].map((one) => one.events()))).flat();
  events.push(...(await skippedForeignEvents()));
});

it('describes every type of event that the code has, and no other', () => {
  const source = readFileSync(join(ROOT, 'libs/catalog/src/events.ts'), 'utf8');
  const declared = source.match(/^export interface \w*EventData.*?^}/gms).join('\n');
  const inCode = [...declared.matchAll(/^ {2}([A-Z]\w+):/gm)].map(([, type]) => type);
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
  for (const field of ['importers', 'awaitedCommitId', 'createsViolations', 'exceptions']) {
    expect(events.filter(({ data }) => field in data)).not.toEqual([]);
  }
  expect(JSON.stringify(events)).not.toMatch(/create-buyer|Administrator|private/i);
});

it.each(['v1', 'v2'])('describes the events of a %s log too, which a feed still has', (version) => {
  const file = join(FIXTURES, version, 'events.json');
  const released = Object.values(JSON.parse(readFileSync(file, 'utf8'))).flat();
  const validate = addFormats(new Ajv({ strict: false })).compile({ components, $ref: '#/components/schemas/Event' });
  expect(released.filter((event) => !validate(event))).toEqual([]);
});
