import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkpointAt, openEventStoreLog, readAfter } from '#event-log';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { metric } from '../support/metric.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';

const TEST_MS = 180_000;
const LOST = 'rolebook_lost_events_total{company="DEV"}';

describe(`an instance on three nodes (${KIND_OF_SERVER}), with writes under way`, () => {
  let servers, instance, replies, writing, isOver;

  beforeEach(async () => {
    servers = await startEventStore(3);
    instance = await startInstance({ ROLEBOOK_EVENTSTORE_URL: servers.url });
    [replies, isOver] = [[], false];
    const write = async (writer) => {
      for (let round = 0; !isOver && round < 2000; round++) {
        const name = `Role ${writer}.${round}`;
        const { status, errorId } = await instance.api.post(TEMPLATES, { name }).catch(() => ({}));
        replies.push({ name, status, errorId });
        await sleep(50);
      }
    };
    writing = Promise.all([0, 1, 2].map(write));
    await untilWritesLand();
  }, TEST_MS);

  afterEach(async () => {
    isOver = true;
    await Promise.all([instance.kill(), writing]);
    await servers.stop();
  });

  // More than one for each writer, since those may have landed before.
  function untilWritesLand(timeoutMs = 60_000) {
    const from = replies.length;
    const landed = () => replies.slice(from).filter(({ status }) => status === 201);
    return eventually(() => expect(landed().length).toBeGreaterThan(3), timeoutMs);
  }

  async function expectNoHarm() {
    await untilWritesLand();
    isOver = true;
    await writing;
    const stored = (await instance.api.all(TEMPLATES)).map(({ name }) => name);
    const isTrue = ({ name, status, errorId }) =>
      status === 201 ? stored.includes(name) : status === 503 && (errorId === 900201 || !stored.includes(name));
    expect(replies.filter((reply) => !isTrue(reply))).toEqual([]);
    expect(new Set((await instance.api.events()).map(({ logid }) => logid)).size).toBe(1);
    expect(instance.process.stderr).not.toContain('being rebuilt');
  }

  it(
    'outlives 15 s without a quorum: writes get 503, reads go on, and it recovers',
    async () => {
      const leader = await servers.leader();
      const followers = servers.nodes.filter((node) => node !== leader);
      await Promise.all(followers.map((node) => node.kill()));
      await sleep(15_000);

      expect(instance.process.isRunning).toBe(true);
      expect(await instance.api.post(TEMPLATES, { name: 'Refused' })).toMatchObject({ status: 503, errorId: 900200 });
      expect((await instance.api.get(TEMPLATES)).status).toBe(200);
      expect(await instance.api.get('/health/ready')).toMatchObject({ status: 503, body: { log: 'down' } });
      await Promise.all(followers.map((node) => node.start()));
      await expectNoHarm();
    },
    TEST_MS,
  );

  it(
    'follows the election after the leader is killed',
    async () => {
      await (await servers.leader()).kill();
      await expectNoHarm();
    },
    TEST_MS,
  );

  it(
    'leaves a hung leader without waiting for the keepalive, and takes no harm when it wakes',
    async () => {
      const leader = await servers.leader();
      leader.hang();
      // The keepalive would give up after 20 s, and on the stand-in never.
      await untilWritesLand(18_000);
      leader.wake();
      await expectNoHarm();
    },
    TEST_MS,
  );
});

it(
  `copy-log and rebuild work with a follower's address (${KIND_OF_SERVER})`,
  async () => {
    const servers = await startEventStore(3);
    try {
      const leader = await servers.leader();
      const { url } = servers.nodes.find((node) => node !== leader);
      const source = await startInstance();
      await source.api.createTemplate('Buyer');
      await source.stop();

      expect(await runCli(['copy-log', '--to', url], source.env)).toMatchObject({ code: 0, stderr: '' });
      const env = { ROLEBOOK_EVENTSTORE_URL: url, ROLEBOOK_DATA_DIR: temporaryFolder() };
      expect(JSON.parse((await runCli(['rebuild', '--json'], env)).stdout).positions).toEqual({ DEV: 1, PROD: 0 });
    } finally {
      await servers.stop();
    }
  },
  TEST_MS,
);

describe('a deposed leader (stand-in) that wakes with 4 events of 9', () => {
  let standIn, old, elected;
  const started = [];
  const start = async (env) => started[started.push(await startInstance(env)) - 1];
  const create = async ({ api }, from, to) => {
    for (let number = from; number <= to; number++) await api.createTemplate(`Role ${number}`);
  };

  beforeEach(async () => {
    standIn = await startStandIn({ size: 3 });
    [old, elected] = standIn.nodes;
  });
  afterEach(async () => {
    await Promise.all(started.splice(0).map((instance) => instance.kill()));
    await standIn.stop();
  });

  async function depose(meanwhile) {
    old.hang();
    standIn.elect();
    await meanwhile();
    old.wake(TEST_MS);
  }

  const startOnElected = (env = {}) => start({ ...env, ROLEBOOK_EVENTSTORE_URL: elected.url });

  it(
    'is not believed that a template is missing',
    async () => {
      const behind = await start({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
      await create(behind, 1, 4);
      // Paused through the election, it keeps its connection to the old leader.
      await sleep(200);
      behind.process.child.kill('SIGSTOP');
      await depose(async () => create(await startOnElected(), 5, 9));
      behind.process.child.kill('SIGCONT');

      const firstAnswer = await eventually(async () => {
        const { status } = await behind.api.get(`${TEMPLATES}/100008`);
        expect(status).not.toBe(503);
        return status;
      });
      expect(firstAnswer).toBe(200);
    },
    TEST_MS,
  );

  it(
    'does not make an instance that starts on it empty its read model, or renew the log id',
    async () => {
      const first = await start({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
      await create(first, 1, 4);
      await first.stop();
      await depose(async () => {
        const second = await startOnElected(first.env);
        await create(second, 5, 9);
        await second.stop();
      });

      const third = await new Instance({ ...first.env, ROLEBOOK_EVENTSTORE_URL: old.url }).launch();
      started.push(third);
      // It learns that it was deposed just as a renewal of the log id would be tried again.
      await eventually(() => expect(old.uncommitted).not.toEqual([]));
      old.wake(0);
      await third.untilReady();
      expect(await third.api.all(TEMPLATES)).toHaveLength(9);
      expect(third.process.stderr).not.toContain('being rebuilt');
      expect(standIn.events('rolebook_register-identity')).toHaveLength(1);
    },
    TEST_MS,
  );

  // It names itself to whoever asks it who leads. Chance alone would spare one connection, but not twenty.
  it('is left for good by each connection that it has failed once', async () => {
    const logs = await Promise.all(times(20, () => openEventStoreLog(standIn.url)));
    try {
      await Promise.all(logs.map((log) => eventually(() => log.head('DEV'))));
      await depose(() => undefined);
      await Promise.all(logs.map((log) => eventually(() => log.head('DEV'))));
      expect(old.uncommitted).toHaveLength(logs.length);
    } finally {
      await Promise.all(logs.map((log) => log.close()));
    }
  });

  // An answer may take another try, but must not be wrong.
  describe('asked through a connection from before the election', () => {
    const events = times(9, (index) => ({
      ...{ id: randomUUID(), type: 'DeploymentRecorded', data: { commitId: 1 }, schemaVersion: 2 },
      ...{ sequence: index + 1, changeEnd: index + 1, time: '2026-01-01T00:00:00.000Z', userId: 1, logId: 'log' },
    }));
    let log;
    beforeEach(async () => {
      log = await openEventStoreLog(standIn.url);
      await eventually(() => log.append('DEV', events.slice(0, 4)));
      await depose(async () => {
        const other = await openEventStoreLog(elected.url);
        await other.append('DEV', events.slice(4)).finally(() => other.close());
      });
      expect(await log.read('DEV', 0, 10)).toHaveLength(4);
    });
    afterEach(() => log.close());

    it("does not disown a follower's or a relay's checkpoint", async () => {
      expect(await eventually(() => readAfter(log, 'DEV', checkpointAt(events[7]), 10))).toEqual([events[8]]);
    });

    it("does not disown a feed reader's last event", async () => {
      expect(await eventually(() => log.read('DEV', 8, 1))).toEqual([events[8]]);
    });

    it('does not take back what another node has shown', async () => {
      const { staleState } = old;
      const reader = await openEventStoreLog(old.url);
      try {
        old.wake(0);
        await eventually(async () => expect(await reader.read('DEV', 0, 10)).toEqual(events));
        old.staleState = staleState;
        await elected.listener.close();
        await expect(reader.read('DEV', 0, 10)).rejects.toMatchObject({ code: 'logUnavailable' });
        expect(await reader.apparentHead('DEV')).toBe(4);
      } finally {
        await reader.close();
      }
    });
  });
});

it(
  'reports the events that are gone when all nodes come back without them (stand-in)',
  async () => {
    const standIn = await startStandIn({ size: 3 });
    const instance = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
    try {
      const { api } = instance;
      for (let number = 1; number <= 5; number++) await api.createTemplate(`Role ${number}`);
      expect(await metric(api, LOST)).toBe(0);
      await Promise.all(standIn.nodes.map((node) => node.kill()));
      standIn.truncate('rolebook-DEV', 2);
      await Promise.all(standIn.nodes.map((node) => node.start()));

      await eventually(async () => expect((await api.get(TEMPLATES)).errorId).toBe(900521));
      expect((await runCli(['confirm-restore'], instance.env)).code).toBe(0);
      await eventually(async () => expect(await metric(api, LOST)).toBe(3));
      const line = await eventually(() => JSON.parse(/^.*has lost events.*$/m.exec(instance.process.stderr)[0]));
      expect(line).toMatchObject({ level: 'error', company: 'DEV', lost: { from: 3, to: 5 } });
      await eventually(() => api.createTemplate('After the loss'));
      const [, kept, fresh] = await api.events();
      expect(fresh.logid).not.toBe(kept.logid);
      expect(await api.all(TEMPLATES)).toHaveLength(3);
    } finally {
      await instance.kill();
      await standIn.stop();
    }
  },
  TEST_MS,
);
