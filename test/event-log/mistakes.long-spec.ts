import { binaryEvent, jsonEvent } from '@eventstore/db-client';
import { setTimeout as sleep } from 'node:timers/promises';
import { EVALUATION, question } from '../support/access.js';
import { Outsider } from '../support/eventstore/outsider.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { HISTORY, TEMPLATES } from '../support/server.js';

const refusal = (errorId, words) => ({ errorId, body: { message: expect.stringContaining(words) } });
const namesIn = async (api) => (await api.all(TEMPLATES)).map(({ name }) => name).sort();
const readiness = async ({ api }) => (await api.get('/health/ready')).body;

describe(`an operator's mistakes on EventStoreDB (${KIND_OF_SERVER})`, () => {
  let servers, outsider, prefix, stream;
  let count = 0;
  const instances = [];

  beforeAll(async () => {
    servers = await startEventStore();
    outsider = new Outsider(servers.url);
  });
  beforeEach(() => {
    prefix = `case${++count}`;
    stream = `${prefix}-DEV`;
  });
  afterEach(() => Promise.all(instances.splice(0).map((instance) => instance.kill())));
  afterAll(() => outsider.close().then(() => servers.stop()));

  async function launch(env = {}) {
    instances.push(new Instance({ ROLEBOOK_EVENTSTORE_URL: servers.url, ROLEBOOK_STREAM_PREFIX: prefix, ...env }));
    return instances.at(-1).launch();
  }

  async function startWith(...names) {
    const instance = await launch();
    await instance.untilReady();
    for (const name of names) await instance.api.createTemplate(name);
    return instance;
  }

  it.each([
    ['$maxAge', { maxAge: 1 }],
    ['$maxCount', { maxCount: 1 }],
    ['$maxCount', { maxCount: 1000 }],
  ])(
    'stops a company whose stream has %s (%j), names the setting, and goes on when it is removed',
    async (setting, metadata) => {
      const running = await startWith('Buyer', 'Seller');
      await outsider.setMetadata(stream, metadata);
      await sleep(1100);
      const started = await launch();

      for (const instance of [running, started]) {
        expect(await instance.api.post(TEMPLATES, { name: 'Late' })).toMatchObject(
          refusal(900220, `${stream} has ${setting}`),
        );
        const problems = [expect.stringContaining(`${prefix}-<COMPANY> has ${setting}`)];
        expect(await readiness(instance)).toMatchObject({ status: 'not ready', log: 'up', problems });
      }
      expect(await running.api.get('/system/events')).toMatchObject({ errorId: 900220 });
      expect(await started.api.get(TEMPLATES)).toMatchObject({ errorId: 900220 });
      const check = () => running.api.in('DEV').post(EVALUATION, question('ola', 'order:read'));
      await eventually(async () => expect(await check()).toMatchObject({ errorId: 900220 }));
      await running.api.in('PROD').createTemplate('Elsewhere');

      await outsider.setMetadata(stream, {});
      await started.untilReady();
      await started.api.createTemplate('Late');
      expect(await namesIn(started.api)).toEqual(['Buyer', 'Late', 'Seller']);
    },
  );

  it('names a register whose value has expired, and does not take the log for a new one', async () => {
    await startWith('Buyer');
    await outsider.setMetadata(`${prefix}_register-identity`, { maxAge: 1 });
    await sleep(2100);
    const { api } = await launch();
    expect(await api.get(TEMPLATES)).toMatchObject(refusal(900220, '_register-identity has $maxAge'));
  });

  it.each([
    ['no metadata', () => jsonEvent({ type: 'OrderPlaced', data: { orderId: 1 } })],
    ['a schemaVersion of 1', () => jsonEvent({ type: 'OrderPlaced', data: {}, metadata: { schemaVersion: 1 } })],
    ['a schemaVersion of 7', () => jsonEvent({ type: 'UserCreated', data: {}, metadata: { schemaVersion: 7 } })],
    ['bytes', () => binaryEvent({ type: 'OrderPlaced', data: Buffer.from([255]), metadata: Buffer.from([255]) })],
  ])("names another program's event with %s, serves the other companies, and can skip it", async (_, foreign) => {
    const running = await startWith('Buyer');
    const { type } = foreign();
    await outsider.append(stream, foreign(), foreign());
    const started = await launch();

    for (const instance of [running, started]) {
      const named = refusal(900221, `of the stream ${stream}, of the type "${type}"`);
      expect(await instance.api.post(TEMPLATES, { name: 'Late' })).toMatchObject(named);
      await instance.untilReady();
      const { problems } = await readiness(instance);
      expect(problems).toContainEqual(expect.stringContaining('skip-foreign-events'));
      expect(problems.join()).not.toMatch(RegExp(`DEV|${type}`));
      expect(await instance.api.in('DEV').post(EVALUATION, question('ola', 'order:read'))).toMatchObject(named);
      await instance.api.in('PROD').createTemplate(`On ${instance.url.slice(-5)}`);
    }
    expect(await namesIn(running.api)).toEqual(['Buyer']);

    const skip = () => runCli(['skip-foreign-events', 'dev'], running.env);
    expect(await skip()).toMatchObject({ code: 0, stdout: expect.stringContaining(`${type}: 2 events skipped`) });
    expect((await skip()).stdout).toContain('nothing was changed');
    await started.api.createTemplate('Late');
    const skipped = { type: 'ForeignEventSkipped', subject: 'log', data: { foreignType: type, userId: 0 } };
    const events = await running.api.events();
    expect(events).toMatchObject([{ data: { name: 'Buyer' } }, skipped, skipped, { data: { name: 'Late' } }]);
    expect(await started.api.all(`${HISTORY}?$filter=Type eq 'ForeignEventSkipped'`)).toHaveLength(2);
    await eventually(async () => expect((await readiness(running)).problems).toEqual([]));

    // The operator's word covers no later one.
    await outsider.append(stream, foreign());
    expect(await running.api.post(TEMPLATES, { name: 'Later' })).toMatchObject(refusal(900221, 'Event 4 of'));
  });

  it("skips nothing of a later release's", async () => {
    const { api, env } = await startWith('Buyer');
    const [{ metadata }] = await outsider.read(stream);
    await outsider.append(stream, jsonEvent({ type: 'New', data: {}, metadata: { ...metadata, schemaVersion: 99 } }));
    expect((await runCli(['skip-foreign-events', 'DEV'], env)).stdout).toContain('nothing was changed');
    expect(await api.post(TEMPLATES, { name: 'Late' })).toMatchObject({ errorId: 900204 });
  });

  it.each(['ROLEBOOK_ADMIN_SECRET', 'ROLEBOOK_TOKEN_SECRET'])(
    'refuses a second installation with another %s, which can share the server under a prefix',
    async (name) => {
      const first = await startWith('Ours');
      const second = await launch({ [name]: 'the secret of another installation' });
      const refused = refusal(900526, 'ROLEBOOK_STREAM_PREFIX');
      expect(await second.api.post(TEMPLATES, { name: 'Theirs' })).toMatchObject(refused);
      for (const path of [TEMPLATES, '/system/events']) expect(await second.api.get(path)).toMatchObject(refused);
      expect((await readiness(second)).status).toBe('not ready');
      expect(second.process.stderr).toContain('ROLEBOOK_STREAM_PREFIX');
      for (const command of ['confirm-restore', 'rebuild']) {
        expect(await runCli([command], second.env)).toMatchObject({
          code: 1,
          stderr: expect.stringContaining('other secrets'),
        });
      }

      await second.kill();
      second.env.ROLEBOOK_STREAM_PREFIX = `${prefix}-second`;
      await (await second.start()).api.createTemplate('Theirs');
      expect([await namesIn(first.api), await namesIn(second.api)]).toEqual([['Ours'], ['Theirs']]);
      expect(await first.api.events()).toHaveLength(1);
    },
  );

  it('lets instances take a new secret one at a time, once it is recorded', async () => {
    const old = await startWith('Before');
    const renewed = await launch({ ROLEBOOK_TOKEN_SECRET: 'a new token secret' });
    expect((await renewed.api.get(TEMPLATES)).errorId).toBe(900526);

    const mistyped = await runCli(['record-secrets'], { ...renewed.env, ROLEBOOK_STREAM_PREFIX: 'mistyped' });
    expect(mistyped).toMatchObject({ code: 1, stderr: expect.stringContaining('No instance has used this log') });
    const record = async () => JSON.parse((await runCli(['record-secrets', '--json'], renewed.env)).stdout);
    expect([await record(), await record()]).toEqual([{ isNew: true }, { isNew: false }]);
    await renewed.untilReady();
    await old.kill();
    await Promise.all([(await old.start()).api.createTemplate('Old'), renewed.api.createTemplate('New')]);
    await eventually(async () => expect(await namesIn(old.api)).toEqual(['Before', 'New', 'Old']));
  });

  it('moves an embedded log, with a large change, under a prefix', async () => {
    const embedded = await startInstance();
    const roleTemplates = Array.from({ length: 300 }, (_, n) => ({ name: `T${n}`, description: 'x'.repeat(4000) }));
    await embedded.api.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 2, roleTemplates } });
    await embedded.stop();
    const copying = await runCli(['copy-log', '--to', servers.url], {
      ...embedded.env,
      ROLEBOOK_STREAM_PREFIX: prefix,
    });
    expect(copying.stdout).toContain(`ROLEBOOK_STREAM_PREFIX`);
    expect(await namesIn((await startWith()).api)).toHaveLength(300);
  });
});
