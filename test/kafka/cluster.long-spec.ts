import { DatabaseSync } from '@photostructure/sqlite';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { eventually } from '../support/eventually.js';
import { Instance } from '../support/instance.js';
import { Administrator, AUTHORIZER } from '../support/kafka/administrator.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { loginEnv } from '../support/kafka/security.js';
import { readTopic, writeToTopic } from '../support/kafka/topic.js';
import { metric } from '../support/metric.js';
import { startCli } from '../support/processes.js';

const LAG = 'rolebook_relay_lag_events{company="DEV"}';
const PATIENCE_MS = 40_000;
const GROUP = 'rolebook-deployer.DEV.PROD';

describeWithKafka('a cluster that others run', () => {
  let kafka, second, administrator, topic, instance, started;

  beforeAll(async () => {
    // With this default, the deployer can read only a topic that Rolebook has made.
    kafka = await startKafka({ secure: true, settings: { ...AUTHORIZER, 'compression.type': 'lz4' } });
    administrator = new Administrator(kafka.brokers);
  }, 180_000);
  beforeEach(() => {
    topic = `test-${randomUUID()}`;
    started = [];
  });
  afterEach(() => Promise.all([instance.kill(), ...started.map((deployer) => deployer.signal('SIGTERM'))]));
  afterAll(() => Promise.all([kafka?.stop(), second?.stop()]));

  const until = (check) => eventually(check, PATIENCE_MS);
  const health = async () => (await instance.api.get('/health/ready')).body;
  const sequences = async () =>
    (await readTopic(kafka.brokers, topic)).filter(({ key }) => key === 'DEV').map(({ value }) => +value.sequence);
  const untilTopicHas = (expected) =>
    until(async () => expect([await sequences(), await metric(instance.api, LAG)]).toEqual([expected, 0]));
  const writeForeign = (count) => writeToTopic(kafka.brokers, topic, 'other', '{}\n'.repeat(count));

  async function serve(env = {}) {
    instance = new Instance({
      ROLEBOOK_COMPANIES: 'DEV,PROD',
      ROLEBOOK_KAFKA_BROKERS: kafka.brokers,
      ROLEBOOK_KAFKA_TOPIC: topic,
      ...env,
    });
    await instance.start();
  }

  async function serveTwoEvents() {
    await serve();
    for (const name of ['Buyer', 'Seller']) await instance.api.createTemplate(name);
    await untilTopicHas([1, 2]);
  }

  function startDeployer(env = {}) {
    started.push(
      startCli(['deployer', '--from', 'DEV', '--to', 'PROD'], { ...instance.env, ...instance.clientEnv, ...env }),
    );
    return started.at(-1);
  }

  async function expectToShip(name) {
    await instance.api.createTemplate(name);
    await instance.api.commit();
    await until(async () =>
      expect(await instance.api.in('PROD').all('/system/role-templates')).toContainEqual(
        expect.objectContaining({ name }),
      ),
    );
  }

  /** Edits the stopped service's checkpoint. */
  function editCheckpoint(expression) {
    const log = new DatabaseSync(join(instance.dataDir, 'events.sqlite'));
    const { changes } = log.prepare(`UPDATE registers SET value = ${expression} WHERE name = 'relay-DEV'`).run();
    log.close();
    expect(changes).toBe(1);
  }

  describe('the relay sends everything again', () => {
    it('to a topic that was made again and has since grown past its old end', async () => {
      await serveTwoEvents();
      await instance.stop();
      await administrator.deleteTopic(topic);
      await administrator.createTopic(topic);
      writeForeign(5);
      await instance.start();
      await untilTopicHas([1, 2]);
    });

    it('to a topic that is shorter than it was, though its id is the same', async () => {
      await serveTwoEvents();
      await instance.stop();
      editCheckpoint(`json_set(value, '$.topic.ends[0]', 3)`);
      await instance.start();
      await untilTopicHas([1, 2, 1, 2]);
    });

    it('after a wipe under the same cluster id, and the deployer goes on', async () => {
      await serveTwoEvents();
      const deployer = startDeployer();
      await until(() => expect(deployer.stderr).toContain('Waiting for commits'));
      await kafka.wipe();
      await untilTopicHas([1, 2]);
      await expectToShip('Picker');
    }, 120_000);

    it('from a checkpoint of version 1, only if the topic is too short to have had the events', async () => {
      const restartFromVersion1 = async (meanwhile = async () => {}) => {
        await instance.stop();
        editCheckpoint(`json_remove(value, '$.topic')`);
        await meanwhile();
        await instance.start();
      };
      await serveTwoEvents();
      await restartFromVersion1();
      await instance.api.createTemplate('Picker');
      await untilTopicHas([1, 2, 3]);

      await restartFromVersion1(() => administrator.deleteTopic(topic));
      await untilTopicHas([1, 2, 3]);
    });

    it('but not after retention has emptied the topic', async () => {
      await serveTwoEvents();
      await administrator.expireMessages(topic);
      await instance.api.createTemplate('Picker');
      await untilTopicHas([3]);

      await instance.stop();
      await administrator.expireMessages(topic);
      await instance.start();
      await instance.api.createTemplate('Packer');
      await untilTopicHas([4]);
    });
  });

  describe('on a topic that the broker compresses', () => {
    const createWith = (value) =>
      administrator.createTopic(topic, { configEntries: [{ name: 'compression.type', value }] });

    it('the deployer reads gzip', async () => {
      await createWith('gzip');
      await serve();
      startDeployer();
      await expectToShip('Buyer');
    });

    it.each(['lz4', 'snappy', 'zstd'])('the deployer says how to get away from %s', async (codec) => {
      await createWith(codec);
      await serveTwoEvents();
      const advice = new RegExp(`${codec}.*ROLEBOOK_KAFKA_TOPIC.*compression\\.type=producer`, 'i');
      expect(await startDeployer().finished()).toMatchObject({ code: 1, stderr: expect.stringMatching(advice) });
    });
  });

  describe('a refusal', () => {
    const login = (password = kafka.secure.password) => loginEnv({ ...kafka.secure, password }, 'scram-sha-256');
    const [allow, deny] = ['ALLOW', 'DENY'].map(
      (permission) =>
        (operation, type = 'TOPIC', name = topic) =>
          administrator.rule(permission, kafka.secure.username, operation, type, name),
    );

    async function untilReported(pattern) {
      await until(async () => {
        const problems = [expect.stringMatching(pattern)];
        expect(await health()).toMatchObject({ status: 'ready', kafka: 'up', relay: 'failing', problems });
        expect(instance.process.stderr).toMatch(pattern);
      });
      expect(JSON.stringify(await health())).not.toMatch(new RegExp(`DEV|${topic}|${kafka.secure.password}`));
      expect(instance.process.stderr).not.toContain('cannot reach');
    }

    it('of the relay names each missing right in turn, and ends when the last is given', async () => {
      await serve(login());
      await instance.api.createTemplate('Buyer');
      await untilReported(/refused to describe the topic.*Topic authorization failed.*Describe/);
      await allow('DESCRIBE');
      await untilReported(/refused to create the topic.*Topic authorization failed.*Create/);
      await allow('CREATE');
      await untilReported(/refused to write to the topic.*Topic authorization failed.*Write/);
      expect(await metric(instance.api, LAG)).toBe(1);
      await allow('WRITE');
      await untilTopicHas([1]);
      expect(await health()).toMatchObject({ kafka: 'up', relay: 'relaying', problems: [] });
    });

    it('of a batch as too large is no outage either', async () => {
      await administrator.createTopic(topic, { configEntries: [{ name: 'max.message.bytes', value: '100' }] });
      await serve();
      await instance.api.createTemplate('Buyer');
      await untilReported(/refused to write to the topic.*larger than.*max\.message\.bytes/);
    });

    it('of the deployer names the password and each missing right in turn', async () => {
      const expectExit = async (pattern, env = login()) =>
        expect(await startDeployer(env).finished()).toMatchObject({ code: 1, stderr: expect.stringMatching(pattern) });

      await serveTwoEvents();
      await expectExit(/refused the login.*invalid credentials.*ROLEBOOK_KAFKA_SASL_PASSWORD/, login('wrong'));
      await expectExit(/refused to describe the topic.*Topic authorization failed.*Describe/);
      await allow('DESCRIBE');
      await expectExit(/refused the consumer group.*Group authorization failed.*Read.*rolebook-deployer\.DEV\.PROD/);
      await allow('READ', 'GROUP', GROUP);
      await expectExit(/refused to read the topic.*Topic authorization failed.*Read/);
      await allow('READ');
      startDeployer(login());
      await expectToShip('Picker');
    }, 120_000);

    it('is reported too when a right is taken from a relay or a deployer at work', async () => {
      await Promise.all([allow('ALL'), allow('READ', 'GROUP', GROUP)]);
      await serve(login());
      const reader = startDeployer();
      await expectToShip('Buyer');
      await deny('READ');
      expect(await reader.finished()).toMatchObject({ code: 1, stderr: expect.stringMatching(/refused to read/) });

      await deny('DESCRIBE');
      await untilReported(/refused to describe the topic/);
    }, 120_000);
  });

  it("does not start over when the topic's leader dies and a replica takes its place", async () => {
    second = await kafka.startSecondBroker();
    await administrator.createTopic(topic, { replicaAssignment: [{ partition: 0, replicas: [2, 1] }] });
    await serveTwoEvents();
    await second.kill();
    await instance.api.createTemplate('Picker');
    await untilTopicHas([1, 2, 3]);
    await second.start();
  }, 120_000);

  // Last, since the cluster keeps the partition that has no leader.
  it("goes on, and starts anew, while a broker with only someone else's topic is down", async () => {
    second ??= await kafka.startSecondBroker();
    await administrator.createTopic(topic, {
      replicaAssignment: [{ partition: 0, replicas: [1] }],
      configEntries: [{ name: 'compression.type', value: 'producer' }],
    });
    await serve();
    const deployer = startDeployer();
    await expectToShip('Before');

    await administrator.createTopic('theirs', { replicaAssignment: [{ partition: 0, replicas: [2] }] });
    await second.kill();
    await until(() => expect(administrator.act((admin) => admin.listTopics())).rejects.toThrow(/no leader/));
    await expectToShip('Meanwhile');
    expect(await health()).toMatchObject({ kafka: 'up', relay: 'relaying' });

    await deployer.signal('SIGTERM');
    await instance.stop();
    topic = `test-${randomUUID()}`;
    await serve({ ROLEBOOK_KAFKA_BROKERS: `${second.brokers},${kafka.brokers}` });
    startDeployer();
    await expectToShip('On a new topic');
  }, 120_000);
});
