import { randomUUID } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { LogIdentity, SqliteLog } from '#event-log';
import { Relay, relayedUpTo } from '#relay';
import { Holdings } from '../../docs/examples/holdings.js';
import { heldByConsumer, heldInGrants } from '../events/held.js';
import { createRole, GRANTS } from '../support/access.js';
import { describeOnEachLog } from '../support/each-log.js';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { PRIVATE_TEXT, recordPeople } from '../support/every-event.js';
import { Instance, startInstance } from '../support/instance.js';
import { Administrator } from '../support/kafka/administrator.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { loginEnv } from '../support/kafka/security.js';
import { readTopic } from '../support/kafka/topic.js';
import { metric } from '../support/metric.js';
import { runCli, Running, temporaryFolder } from '../support/processes.js';
import { times } from '../support/times.js';

const LAG = 'rolebook_relay_lag_events{company="DEV"}';
const PATIENCE_MS = 60_000;

describeWithKafka('the relay', () => {
  let kafka, env;
  beforeAll(async () => {
    kafka = await startKafka({ secure: true });
  }, 180_000);
  beforeEach(() => {
    env = { ROLEBOOK_KAFKA_BROKERS: kafka.brokers, ROLEBOOK_KAFKA_TOPIC: `test-${randomUUID()}` };
  });
  afterAll(() => kafka?.stop());

  const messages = () => readTopic(kafka.brokers, env.ROLEBOOK_KAFKA_TOPIC);
  const firstDeliveries = async () => [...new Map((await messages()).map(({ value }) => [value.id, value])).values()];
  const health = async ({ api }) => (await api.get('/health/ready')).body;
  const untilRelayed = (api) =>
    eventually(async () => expect(await firstDeliveries()).toEqual(await api.events()), PATIENCE_MS);

  describeOnEachLog('with Kafka up', (log) => {
    it('publishes one event per 201 and none for a refusal, and another instance takes over after a crash', async () => {
      const first = await startInstance({ ...env, ...log.env });
      const names = ['Buyer', 'buyer', '', 'Seller'];
      const replies = await Promise.all(names.map((name) => first.api.post('/system/role-templates', { name })));
      expect(replies.filter(({ status }) => status === 201)).toHaveLength(2);
      await untilRelayed(first.api);
      const headers = { 'content-type': 'application/cloudevents+json' };
      expect(await messages()).toEqual((await first.api.events()).map((value) => ({ key: 'DEV', headers, value })));

      const second = await startInstance({
        ...first.env,
        ...(log.name === 'EventStoreDB' && { ROLEBOOK_DATA_DIR: undefined }),
      });
      await eventually(async () => expect(await health(second)).toMatchObject({ kafka: 'up', relay: 'standby' }));
      await eventually(async () => expect(await metric(second.api, LAG)).toBe(0));
      await first.kill();
      await second.api.createTemplate('Picker');
      await untilRelayed(second.api);
      expect(await messages()).toHaveLength(3);
      await second.stop();
    }, 120_000);
  });

  it("names the store's refusal, and relays the other companies when one's stream is deleted", async () => {
    const standIn = await startStandIn();
    const instance = await startInstance({ ...env, ROLEBOOK_EVENTSTORE_URL: standIn.url });
    const prod = instance.api.in('PROD');
    const untilHealth = (fields) =>
      eventually(async () => expect(await health(instance)).toMatchObject(fields), PATIENCE_MS);
    try {
      await instance.api.createTemplate('Buyer');
      await untilRelayed(instance.api);
      standIn.access.denied = { write: /register-relay/ };
      await untilHealth({
        relay: 'failing',
        problems: [expect.stringContaining('denies Rolebook the right to write')],
      });

      standIn.access.denied = {};
      standIn.softDelete('rolebook-DEV');
      await eventually(() => expect(instance.process.stderr).toContain('refuses to give the relay'), PATIENCE_MS);
      await prod.createTemplate('Seller');
      const [event] = await prod.events();
      await eventually(async () => expect(await firstDeliveries()).toContainEqual(event), PATIENCE_MS);
      await untilHealth({ relay: 'relaying', problems: [expect.stringContaining('rolebook-<COMPANY> was deleted')] });
    } finally {
      await instance.kill();
      await standIn.stop();
    }
  }, 120_000);

  it('lets writes go on while Kafka is down, at the start or later, and drains by itself', async () => {
    await kafka.kill();
    // Or an empty topic would prove nothing in the other tests.
    await expect(messages()).rejects.toThrow('kcat could not read');
    const instance = await startInstance(env);
    const { api } = instance;
    for (const [round, next] of [
      [1, () => kafka.kill()],
      [2, () => undefined],
    ]) {
      // Larger than a broker takes in one batch.
      const roleTemplates = times(150, (index) => ({
        name: `T${round}.${index}`,
        description: 'x'.repeat(4000),
      }));
      await api.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 1, roleTemplates } });
      await eventually(async () => expect(await health(instance)).toMatchObject({ status: 'ready', kafka: 'down' }));
      expect(await metric(api, LAG)).toBe(602);

      await kafka.start();
      await untilRelayed(api);
      await eventually(async () => expect(await metric(api, LAG)).toBe(0));
      await next();
    }
    await instance.stop();
  }, 180_000);

  it('gives a consumer every new event after a restore, and each change once', async () => {
    env.ROLEBOOK_COMPANIES = 'DEV';
    const original = await startInstance(env);
    await original.api.createTemplate('Before the backup');
    const folder = temporaryFolder();
    expect(await runCli(['backup', folder], original.env)).toMatchObject({ code: 0 });
    await original.api.createTemplate('Lost');
    await untilRelayed(original.api);
    await original.stop();

    const restored = await startInstance({ ...env, ROLEBOOK_DATA_DIR: folder });
    await restored.api.commit();
    await eventually(async () => expect(await firstDeliveries()).toHaveLength(5), PATIENCE_MS);
    await restored.stop();

    // A topic that the checkpoint does not belong to gets everything, so going there and back makes repeats.
    const elsewhere = await startInstance({ ...restored.env, ROLEBOOK_KAFKA_TOPIC: `other-${randomUUID()}` });
    await eventually(async () =>
      expect(await readTopic(kafka.brokers, elsewhere.env.ROLEBOOK_KAFKA_TOPIC)).toHaveLength(4),
    );
    await elsewhere.stop();
    await restored.start();
    await restored.api.createDuty('Last');

    const consumer = new Running([process.execPath, 'docs/examples/consumer.js'], env);
    await eventually(() => expect(consumer.stdout).toContain('DutyCreated'), PATIENCE_MS);
    expect((await messages()).length).toBeGreaterThan(6);
    expect(
      consumer.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      ['/rolebook/DEV', 1, 'RoleTemplateCreated'],
      ['/rolebook/DEV', 2, 'RoleTemplateCreated'],
      ['/rolebook/DEV', 2, 'LogRestored'],
      ['/rolebook/DEV', 4, 'RoleTemplateCommitted', 'CommitRecorded'],
      ['/rolebook/DEV', 5, 'DutyCreated'],
    ]);
    await Promise.all([consumer.signal('SIGKILL'), restored.stop()]);
  }, 180_000);

  it('sends nothing of a log that is not the expected one, until that is confirmed', async () => {
    const instance = await startInstance({ ROLEBOOK_COMPANIES: 'DEV' });
    const [file, copy] = [join(instance.dataDir, 'events.sqlite'), join(temporaryFolder(), 'copy')];
    await instance.api.createTemplate('Kept');
    await instance.stop();
    copyFileSync(file, copy);
    await (await instance.start()).api.createTemplate('Lost');
    await instance.stop();
    copyFileSync(copy, file);

    const stopped = await new Instance({ ...instance.env, ...env }).launch();
    await eventually(
      async () => expect(await health(stopped)).toMatchObject({ kafka: 'up', relay: 'failing' }),
      PATIENCE_MS,
    );
    expect(await messages()).toEqual([]);
    expect((await runCli(['confirm-restore'], instance.env)).code).toBe(0);
    await untilRelayed(stopped.api);
    await stopped.stop();
  }, 120_000);

  it('lets a consumer work out who holds what, and tells it nothing of them but their ids', async () => {
    const instance = await startInstance(env);
    const { api } = instance;
    const { roleId, dutyId } = await createRole(api, 'Picker', ['goods:pick', 'goods:count:1']);
    const holder = await recordPeople(api, roleId);
    await api.ok('PUT', `/system/duties/${dutyId}`, { permissions: ['goods:scrap'] });
    await api.commit();
    await untilRelayed(api);

    const [published, holdings] = [await messages(), new Holdings()];
    for (const { value } of published) holdings.take(value);
    expect(heldByConsumer(holdings)).toEqual([`${holder} goods:count:1`, `${holder} goods:pick`]);
    expect(heldByConsumer(holdings)).toEqual(heldInGrants(await api.all(GRANTS)));
    expect(JSON.stringify(published)).not.toMatch(PRIVATE_TEXT);
    await instance.stop();
  }, 120_000);

  it('sends everything again, in order, to a topic that is deleted or made again under it', async () => {
    const administrator = new Administrator(kafka.brokers);
    const topic = env.ROLEBOOK_KAFKA_TOPIC;
    const instance = await startInstance(env);
    await instance.api.createTemplate('Buyer');
    await untilRelayed(instance.api);

    await administrator.deleteTopic(topic);
    await administrator.createTopic(topic);
    await instance.api.createTemplate('Seller');
    await untilRelayed(instance.api);

    await administrator.deleteTopic(topic);
    await untilRelayed(instance.api);
    expect(await messages()).toHaveLength(2);
    await instance.stop();
  });

  it('takes a backlog of large events a few at a time, to its end', async () => {
    const log = await SqliteLog.open(join(temporaryFolder(), 'events.sqlite'));
    const sequences = times(20, (index) => index + 1);
    const events = sequences.map((sequence) => ({
      ...{ id: randomUUID(), sequence, changeEnd: sequence, logId: 'log', schemaVersion: 2 },
      ...{ type: 'DutyCreated', time: '2026-12-21T09:30:00.000Z', userId: 1 },
      data: { dutyId: sequence, description: 'x'.repeat(500_000) },
    }));
    await log.append('DEV', events);

    const relay = new Relay(
      log,
      new LogIdentity(log),
      ['DEV'],
      { brokers: [kafka.brokers], topic: env.ROLEBOOK_KAFKA_TOPIC },
      pino({ enabled: false }),
    );
    const [read, pageSizes] = [log.read.bind(log), []];
    log.read = async (...range) => {
      const page = await read(...range);
      pageSizes.push(page.length);
      return page;
    };
    relay.start();
    await eventually(async () => expect(await relayedUpTo(log, 'DEV')).toBe(20), PATIENCE_MS);
    await relay.stop();
    await log.close();

    expect(Math.max(...pageSizes)).toBe(3);
    expect((await firstDeliveries()).map(({ sequence }) => Number(sequence))).toEqual(sequences);
  }, 120_000);

  describe('over TLS with SASL', () => {
    const secured = (mechanism, overrides = {}) => ({
      ...env,
      ...loginEnv(kafka.secure, mechanism),
      ...overrides,
    });

    it.each(['plain', 'scram-sha-256', 'scram-sha-512'])('publishes with %s', async (mechanism) => {
      const instance = await startInstance(secured(mechanism));
      await instance.api.createTemplate('Buyer');
      await untilRelayed(instance.api);
      await instance.stop();
    });

    it.each([
      [
        'a wrong password',
        { ROLEBOOK_KAFKA_SASL_PASSWORD: 'not the password' },
        /refused the login.*Invalid username or password/,
        'up',
      ],
      ['an unknown certificate', { ROLEBOOK_KAFKA_TLS_CA_FILE: '', ROLEBOOK_KAFKA_TLS: 'true' }, /certificate/, 'down'],
    ])('says why it cannot publish with %s', async (_, overrides, cause, kafkaState) => {
      const instance = await new Instance(secured('plain', overrides)).start();
      await eventually(() => expect(instance.process.stderr).toMatch(cause));
      const problems = kafkaState === 'up' ? [expect.stringMatching(cause)] : [];
      expect(await health(instance)).toMatchObject({ status: 'ready', kafka: kafkaState, relay: 'failing', problems });
      expect(instance.process.stderr).not.toContain(instance.env.ROLEBOOK_KAFKA_SASL_PASSWORD);
      await instance.stop();
    });
  });
});
