import { randomUUID } from 'node:crypto';
import { KIND_OF_SERVER, startEventStore } from '../../../test/support/eventstore/start.js';
import { eventually } from '../../../test/support/eventually.js';
import { temporaryFolder } from '../../../test/support/processes.js';
import { checkpointAt, readAfter } from './checkpoint.js';
import { openEventStoreLog } from './eventstore/open.js';
import { openEmbeddedLog } from './sqlite/sqlite-log.js';

const realUrl = process.env.TEST_EVENTSTORE_URL;
const nothingToStop = async () => undefined;

/** Each gives a way to open one and the same log more than once. */
const STORES = {
  SQLite: async () => {
    const folder = temporaryFolder();
    return { open: () => openEmbeddedLog(folder), stop: nothingToStop };
  },
  [`EventStoreDB (${KIND_OF_SERVER})`]: async () => {
    const servers = await startEventStore();
    return { open: () => openEventStoreLog(servers.url), stop: () => servers.stop() };
  },
  [`three nodes of EventStoreDB (${KIND_OF_SERVER}), by a follower's address`]: async () => {
    const servers = await startEventStore(3);
    const leader = await servers.leader();
    const { url } = servers.nodes.find((node) => node !== leader);
    return { open: () => openEventStoreLog(url), stop: () => servers.stop() };
  },
  ...(realUrl && {
    'the EventStoreDB at TEST_EVENTSTORE_URL': async () => ({
      open: () => openEventStoreLog(realUrl),
      stop: nothingToStop,
    }),
  }),
};

if (!realUrl) it.skip('keeps the contract on a real EventStoreDB: set TEST_EVENTSTORE_URL to run this', nothingToStop);

const eventAt = (sequence, name = `Duty ${sequence}`) => ({
  type: 'DutyDeleted',
  data: { dutyId: 100000, name },
  id: randomUUID(),
  schemaVersion: 1 + (sequence % 2),
  sequence,
  time: '2026-12-21T09:30:00.000Z',
  userId: 7,
  logId: 'a log',
  changeEnd: sequence,
});

describe.each(Object.keys(STORES))('the event log on %s', (name) => {
  let store, log, other, company;

  beforeAll(async () => {
    store = await STORES[name]();
    [log, other] = [await store.open(), await store.open()];
  });
  beforeEach(() => {
    company = randomUUID();
  });
  afterAll(async () => {
    await Promise.all([log.close(), other.close()]);
    await store.stop();
  });

  it('is empty at first', async () => {
    expect([await log.head(company), await log.read(company, 0, 10)]).toEqual([0, []]);
  });

  it('gives back exactly what was appended', async () => {
    const idempotency = { clientId: 'admin', key: 'k', requestHash: 'h' };
    const events = [{ ...eventAt(1, 'Lønn 😀 \0 "\\'), idempotency, changeEnd: 2 }, eventAt(2)];
    expect(await log.append(company, events)).toBe('appended');
    expect(await other.read(company, 0, 10)).toEqual(events);
  });

  it('reads a range', async () => {
    await log.append(
      company,
      [1, 2, 3, 4].map((sequence) => eventAt(sequence)),
    );
    expect((await log.read(company, 1, 2)).map(({ sequence }) => sequence)).toEqual([2, 3]);
    expect(await log.read(company, 4, 2)).toEqual([]);
    expect(await log.read(company, Number.MAX_SAFE_INTEGER, 2)).toEqual([]);
    expect([await log.head(company), await log.apparentHead(company)]).toEqual([4, 4]);
  });

  it('stops a read at the event that passes a size, and never before the first', async () => {
    const events = [1, 2, 3, 4, 5].map((sequence) => eventAt(sequence, 'x'.repeat(10_000)));
    await log.append(company, events);
    expect(await log.read(company, 0, 10, 25_000)).toEqual(events.slice(0, 3));
    expect(await log.read(company, 1, 10, 1)).toEqual([events[1]]);
    expect(await log.read(company, 0, 2, 25_000)).toEqual(events.slice(0, 2));

    const after = (index, maxBytes) => readAfter(log, company, checkpointAt(events[index]), 10, maxBytes);
    expect(await after(0, 25_000)).toEqual(events.slice(1, 3));
    expect(await after(0, 1)).toEqual([events[1]]);
    expect(await after(4, 1)).toEqual([]);
  });

  it.each([1, 3])('refuses an append at %d to a stream of one, and writes none of it', async (sequence) => {
    await log.append(company, [eventAt(1)]);
    expect(await other.append(company, [eventAt(sequence), eventAt(sequence + 1)])).toBe('conflict');
    expect(await log.head(company)).toBe(1);
  });

  it('lets one of many rivals win', async () => {
    const outcomes = await Promise.all([log, other, log, other].map((rival) => rival.append(company, [eventAt(1)])));
    expect(outcomes.sort()).toEqual(['appended', 'conflict', 'conflict', 'conflict']);
  });

  it('keeps companies apart', async () => {
    await log.append(company, [eventAt(1)]);
    expect(await log.append(`${company}-2`, [eventAt(1), eventAt(2)])).toBe('appended');
    expect(await log.head(company)).toBe(1);
  });

  it("tells a watcher of another's appends", async () => {
    const heads = [];
    const unwatch = log.watch(company, (head) => heads.push(head));
    let sequence = 0;
    // A subscription takes a moment to begin, so keep appending until it has.
    await eventually(async () => {
      await other.append(company, [eventAt(++sequence)]);
      expect(heads).not.toEqual([]);
    });
    await eventually(() => expect(heads.at(-1)).toBe(sequence));
    unwatch();
  });

  it('lets one of two rivals write a register, even the same value', async () => {
    expect(await log.readRegister(company)).toEqual({ revision: 0, value: undefined });
    for (const revision of [0, 1]) {
      const wins = await Promise.all([log, other].map((rival) => rival.writeRegister(company, revision, { revision })));
      expect(wins.sort()).toEqual([false, true]);
    }
    expect(await other.readRegister(company)).toEqual({ revision: 2, value: { revision: 1 } });
  });
});
