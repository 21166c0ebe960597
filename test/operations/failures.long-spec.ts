import { DatabaseSync } from '@photostructure/sqlite';
import { join } from 'node:path';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { metric } from '../support/metric.js';
import { runCli } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';

const COMPANY_STREAM = { stream: /^rolebook-DEV$/ };

describe('with EventStoreDB (stand-in)', () => {
  let standIn, instance, api;
  const timesStored = (name) => standIn.events('rolebook-DEV').filter(({ data }) => data.name === name).length;

  beforeAll(async () => {
    standIn = await startStandIn();
    instance = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
    ({ api } = instance);
  });
  afterAll(() => standIn.stop());

  it.each(['before', 'after', 'hang-before', 'hang-after', 'not-leader'])(
    'stores a write once when its append fails: %s',
    async (fault) => {
      await instance.untilReady();
      standIn.failNextAppend(fault, COMPANY_STREAM);
      expect((await api.post(TEMPLATES, { name: fault })).status).toBe(201);
      expect(timesStored(fault)).toBe(1);
    },
  );

  it('says when the outcome is unknown, and a repeat with the key settles it', async () => {
    await instance.untilReady();
    standIn.failNextAppend('hang-after', { ...COMPANY_STREAM, times: 2 });
    const send = () => api.post(TEMPLATES, { name: 'Unsure' }, { 'idempotency-key': 'k' });
    const unknown = await send();
    expect(unknown).toMatchObject({ status: 503, body: { message: expect.stringContaining('unknown') } });
    expect(unknown.headers.get('retry-after')).toBe('1');

    expect((await send()).status).toBe(201);
    expect(timesStored('Unsure')).toBe(1);
  });

  it('refuses writes while the log is down, goes on reading, and recovers by itself', async () => {
    await standIn.goDown();
    const ready = await api.get('/health/ready');
    expect(ready).toMatchObject({ status: 503, body: { log: 'down' } });
    await eventually(() => expect(instance.process.stderr).toContain('cannot follow the log'));

    expect(await api.post(TEMPLATES, { name: 'While down' })).toMatchObject({ status: 503, errorId: 900200 });
    expect((await api.get(`${TEMPLATES}/100000`)).status).toBe(200);
    expect((await api.get('/health/live')).status).toBe(200);
    expect(await metric(api, 'rolebook_log_up{company="DEV"}')).toBe(0);

    // One that starts now cannot check its read model, so it does not serve from it.
    const late = await new Instance(instance.env).launch();
    expect((await late.api.get(TEMPLATES)).status).toBe(503);

    await standIn.comeUp();
    await Promise.all([instance.untilReady(), late.untilReady()]);
    await late.api.createTemplate('While down');
    expect(await metric(api, 'rolebook_projection_lag_events{company="DEV"}')).toBe(0);
    await late.stop();
  });

  it('notices that the log was restored under it, and once that is confirmed goes on under a new log id', async () => {
    const before = await api.events();
    standIn.truncate('rolebook-DEV', 2);
    await eventually(async () => expect((await api.get(TEMPLATES)).errorId).toBe(900521));
    expect((await runCli(['confirm-restore'], instance.env)).code).toBe(0);
    await eventually(async () => expect(await api.all(TEMPLATES)).toHaveLength(2));
    await api.createTemplate('After the restore');

    const after = await api.events();
    expect(after.slice(0, 2)).toEqual(before.slice(0, 2));
    expect(after[2].logid).not.toBe(before[2].logid);
    expect((await api.get(`/system/events?after=${before.length}&logid=${before.at(-1).logid}`)).status).toBe(410);
  });

  it('takes no empty embedded log for this one, when the setting is forgotten', async () => {
    await instance.stop();
    const embedded = await new Instance({ ROLEBOOK_DATA_DIR: instance.dataDir }).launch();
    expect((await embedded.api.get(TEMPLATES)).body.message).toContain('set ROLEBOOK_EVENTSTORE_URL');
    await embedded.stop();
  });
});

it('refuses writes when the disk is full, with nothing damaged', async () => {
  // A limit on file size needs no privileges, and fails the same writes.
  const instance = await new Instance().start(['sh', '-c', 'ulimit -f 4000 && exec "$@"', 'sh']);
  const acknowledged = [];
  let reply;
  for (let round = 0; round < 2000 && reply?.status !== 503; round++) {
    reply = await instance.api.post(TEMPLATES, { name: `Role ${round}`, description: 'x'.repeat(4000) });
    if (reply.status === 201) acknowledged.push(`Role ${round}`);
  }
  expect(reply).toMatchObject({ status: 503, errorId: 900202 });
  expect((await instance.api.get('/health/ready')).body.problems).toEqual(['The disk is full']);
  expect((await instance.api.all(TEMPLATES)).map(({ name }) => name)).toEqual(acknowledged);

  await instance.kill();
  await instance.start();
  expect((await instance.api.all(TEMPLATES)).map(({ name }) => name)).toEqual(acknowledged);
  await instance.api.createTemplate('With room again');
});

it('stops at an event from a newer version, and says so', async () => {
  const instance = await startInstance();
  await instance.api.createTemplate('Buyer');
  const log = new DatabaseSync(join(instance.dataDir, 'events.sqlite'));
  log.exec(
    `PRAGMA busy_timeout = 5000; INSERT INTO events VALUES ('DEV', 2, 'id', 'RoleTemplateMerged', '{}', '{"schemaVersion":1000}')`,
  );

  const refused = await instance.api.post(TEMPLATES, { name: 'Seller' });
  expect(refused).toMatchObject({ status: 503, body: { message: expect.stringContaining('Upgrade Rolebook') } });
  expect(await instance.api.get('/health/ready')).toMatchObject({
    status: 503,
    body: { problems: [refused.body.message] },
  });

  await instance.stop();
  log.exec('PRAGMA user_version = 2');
  log.close();
  await expect(instance.launch()).rejects.toThrow('Upgrade Rolebook');
});
