import { jest } from '@jest/globals';
import { CompanyStore, confirmRestore, LogError, LogIdentity, openEmbeddedLog } from '#event-log';
import { ReadModel } from '#read-model';
import { eventually } from '../support/eventually.js';
import { create, edit, FIRST } from '../support/given.js';
import { temporaryFolder } from '../support/processes.js';
import { times } from '../support/times.js';

let log, readModel, store;
const opened = [];

/** It is not started, so it learns of other writers only when it has to. */
async function openStore() {
  const model = await ReadModel.open(temporaryFolder(), 'DEV');
  opened.push(model);
  const made = new CompanyStore('DEV', log, new LogIdentity(log), model);
  await made.follower.catchUp();
  return made;
}

const run = async (decide, on = store, idempotency = undefined) =>
  (
    await on.execute({
      userId: 1,
      idempotency,
      decide,
      answer: (_, events) => events.map(({ data }) => data.roleTemplateId),
    })
  ).value;

const outcomes = async (promises) => (await Promise.allSettled(promises)).map((one) => one.value ?? one.reason.code);

beforeEach(async () => {
  log = await openEmbeddedLog(temporaryFolder());
  store = await openStore();
  readModel = opened.at(-1);
});
afterEach(async () => {
  jest.useRealTimers();
  await Promise.all(opened.splice(0).map((model) => model.close()));
  await log.close();
});

it('gives waiting commands one append, and a refusal does not fail its neighbours', async () => {
  const append = jest.spyOn(log, 'append');
  const results = await outcomes(['A', 'a', 'B'].map((name) => run(create(name))));
  expect(results).toEqual([[FIRST], 'templateNameTaken', [FIRST + 1]]);
  expect(append).toHaveBeenCalledTimes(1);
});

describe('a command that throws once its events are being applied', () => {
  const breaking = (command) => store.execute({ userId: 1, decide: create('Broken'), answer: () => 0, ...command });
  const inAnswer = {
    answer: () => {
      throw new Error('A bug in the answer');
    },
  };
  const aboutNothing = { type: 'RoleTemplateDeleted', data: { roleTemplateId: FIRST + 99 } };
  const inEvolve = { decide: (...state) => [...create('Broken')(...state), aboutNothing] };
  const inSql = { answer: ({ sql }) => sql.run('SELECT nothing FROM nowhere') };

  describe.each([
    ['answer', inAnswer, 'A bug in the answer'],
    ['evolve', inEvolve, 'never created'],
    ['a statement', inSql, 'logUnavailable'],
  ])('in %s', (_, command, message) => {
    it.each([0, 1, 2])('fails alone at place %i of its batch, and leaves nothing behind', async (place) => {
      const idempotency = { clientId: 'admin', key: 'k', requestHash: 'h' };
      const append = jest.spyOn(log, 'append');
      const before = ['A', 'B'].slice(0, place).map((name) => run(create(name)));
      const broken = breaking({ ...command, idempotency });
      const after = ['A', 'B'].slice(place).map((name) => run(create(name)));

      await expect(broken).rejects.toThrow(message);
      expect(await outcomes([...before, ...after])).toEqual([[FIRST], [FIRST + 1]]);
      expect(append).toHaveBeenCalledTimes(1);
      expect((await log.read('DEV', 0, 10)).map(({ data }) => data.name)).toEqual(['A', 'B']);
      expect(readModel.checkpoint().sequence).toBe(2);
      // Its name, its id and its key are all free.
      expect(await run(create('Broken'), store, idempotency)).toEqual([FIRST + 2]);
    });
  });

  it('does not hold up an earlier write by being sent again and again', async () => {
    let failures = 0;
    const keepSending = async () => {
      while (failures < 20) await breaking(inAnswer).catch(() => failures++);
    };
    const [failuresMeanwhile] = await Promise.all([run(create('A')).then(() => failures), keepSending()]);
    expect(failuresMeanwhile).toBe(1);
    expect(await run(create('B'))).toEqual([FIRST + 1]);
  });
});

it('tells the log how large an append is', async () => {
  const append = jest.spyOn(log, 'append');
  await Promise.all([run(create('A')), run(create('B', { description: 'å'.repeat(4000) }))]);
  const [[, events, bytes]] = append.mock.calls;
  expect(bytes).toBe(Buffer.byteLength(events.map((event) => JSON.stringify(event)).join('')));
});

it('leaves no trace of a failed append, not even in a refusal that rested on it', async () => {
  jest.spyOn(log, 'append').mockRejectedValueOnce(new LogError('diskFull'));
  expect(await outcomes([run(create('A')), run(create('A'))])).toEqual(['diskFull', 'diskFull']);
  expect(await run(create('A'))).toEqual([FIRST]);
});

it('decides again after another writer got in first', async () => {
  await run(create('A'), await openStore());
  expect(await outcomes([run(create('A')), run(create('B'))])).toEqual(['templateNameTaken', [FIRST + 1]]);
});

it('gives neither a refusal nor a no-op from stale state', async () => {
  await run(create('A'));
  const rival = await openStore();
  await run(edit(FIRST, { name: 'B' }), rival);
  expect(await run(create('A'))).toEqual([FIRST + 1]);

  await run(edit(FIRST, { type: 2 }), rival);
  expect(await run(edit(FIRST, { type: 1 }))).toEqual([FIRST]);
});

it('acknowledges a durable write though the read model failed, and shows it to the next reader', async () => {
  const transaction = readModel.transaction.bind(readModel);
  const keep = () => {
    throw new Error('disk I/O error');
  };
  jest
    .spyOn(readModel, 'transaction')
    .mockImplementationOnce((work) => transaction((open) => work(Object.assign(open, { keep }))));

  expect(await run(create('A'))).toEqual([FIRST]);
  expect(readModel.checkpoint().sequence).toBe(0);
  expect((await store.query((catalog) => catalog.object('roleTemplate', FIRST)?.name)).value).toBe('A');
});

it('shows a kept transaction to a reader who has just looked, in the same turn of the event loop', async () => {
  await run(create('A'), await openStore());
  const events = await log.read('DEV', 0, 1);
  const name = () => readModel.read((catalog) => catalog.object('roleTemplate', FIRST)?.name);

  const seen = await readModel.transaction((transaction) => {
    transaction.apply(events);
    const before = name();
    transaction.keep();
    return [before, name()];
  });
  expect(seen).toEqual([undefined, 'A']);
});

it('takes up a log id that another instance has renewed, with no event to show it', async () => {
  await run(create('A'));
  await confirmRestore(log, [], []);
  const renewed = await new LogIdentity(log).current();

  store.follower.start();
  await eventually(async () => expect(await store.follower.identity.current()).toBe(renewed));
  await run(create('B'));
  await store.stop();
  expect((await log.read('DEV', 1, 1))[0].logId).toBe(renewed);
});

it('writes under the new log id after a restore that another process applied to their read model', async () => {
  await run(create('A'));
  await confirmRestore(log, ['DEV'], []);
  await new CompanyStore('DEV', log, new LogIdentity(log), readModel).follower.catchUp();
  await run(create('B'));
  const [, restored, written] = await log.read('DEV', 0, 3);
  expect([restored.type, written.logId]).toEqual(['LogRestored', restored.logId]);
});

it('refuses an event over 512 KiB, and that one alone', async () => {
  const huge = () => [{ type: 'DutyDeleted', data: { dutyId: 1, name: 'x'.repeat(512 * 1024) } }];
  expect(await outcomes([run(huge), run(create('A'))])).toEqual(['eventTooLarge', [FIRST]]);
});

it('refuses the write that would be the 10,001st to wait', async () => {
  const results = await outcomes(times(10_001, () => run(() => [])));
  expect(results.filter((result) => result === 'tooManyWaiting')).toHaveLength(1);
});

it('gives up on writes after 10 s, tells which may have landed, and never writes the other', async () => {
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
  const append = log.append.bind(log);
  let release;
  const reached = new Promise((resolve) => {
    jest.spyOn(log, 'append').mockImplementationOnce(async (...args) => {
      await new Promise((go) => resolve((release = go)));
      return append(...args);
    });
  });

  const inFlight = run(create('A'));
  await reached;
  const results = outcomes([inFlight, run(create('B'))]);
  await jest.advanceTimersByTimeAsync(10_000);
  expect(await results).toEqual(['outcomeUnknown', 'waitedTooLong']);

  release();
  await store.writer.idle();
  expect((await log.read('DEV', 0, 10)).map(({ data }) => data.name)).toEqual(['A']);
});

it('honours an idempotency key for 24 hours, and then frees it for any request but its own', async () => {
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'setTimeout', 'clearTimeout', 'hrtime'] });
  const key = { clientId: 'admin', key: 'k', requestHash: 'h' };
  expect(await outcomes([run(create('A'), store, key), run(create('A'), store, key)])).toEqual([[FIRST], [FIRST]]);

  jest.setSystemTime(Date.now() + 24 * 3600_000 - 1);
  expect(await run(create('A'), await openStore(), key)).toEqual([FIRST]);
  jest.setSystemTime(Date.now() + 2);
  // So far only the time of day has moved, as when a clock leaps.
  expect(await run(create('A'), store, key)).toEqual([FIRST]);

  const steady = jest
    .spyOn(process.hrtime, 'bigint')
    .mockReturnValue(process.hrtime.bigint() + 25n * 3600n * 10n ** 9n);
  const another = { ...key, requestHash: 'another' };
  expect(await outcomes([run(create('A'), store, key), run(create('A'), store, another)])).toEqual([
    'idempotencyKeyExpired',
    'templateNameTaken',
  ]);

  // The key's next request does not make the first one new again, however much later that is repeated.
  expect(await outcomes([run(create('B'), store, another), run(create('B'), store, another)])).toEqual([
    [FIRST + 1],
    [FIRST + 1],
  ]);
  const third = { ...key, requestHash: 'third' };
  expect(await outcomes([run(create('C'), store, third)])).toEqual(['idempotencyKeyReused']);
  jest.setSystemTime(Date.now() + 25 * 3600_000);
  steady.mockReturnValue(process.hrtime.bigint() + 25n * 3600n * 10n ** 9n);
  expect(await outcomes([run(create('C'), store, key)])).toEqual(['idempotencyKeyExpired']);
  steady.mockRestore();
});

it('shows no reader half of a change that spans many pages', async () => {
  const rest = { description: null, requiredUserLevel: 200, scope: 'LOCAL', reason: 'edit' };
  const duties = times(12_345, (index) => ({
    type: 'DutyCreated',
    data: { dutyId: FIRST + index, name: `Duty ${index}`, key: `${index}`, ...rest },
  }));
  await run(() => duties, await openStore());

  const seen = new Set();
  const read = log.read.bind(log);
  const reads = jest.spyOn(log, 'read').mockImplementation((...args) => {
    seen.add(readModel.checkpoint().sequence);
    return read(...args);
  });
  await store.follower.catchUp();
  expect(reads.mock.calls.length).toBeGreaterThan(2);
  expect([...seen]).toEqual([0, 12_345]);
});

describe('a follower that is many pages behind', () => {
  const RENAMES = 4500;
  const working = (name) => readModel.read((catalog) => catalog.named('roleTemplate', 'working', name)?.id);

  beforeEach(async () => {
    const rival = await openStore();
    const renames = times(RENAMES, (index) => edit(FIRST, { name: `Name ${index + 1}` }));
    await Promise.all([create('A'), ...renames].map((decide) => run(decide, rival)));
  });

  it('finds a template that it changed many times by its last name alone', async () => {
    await store.follower.catchUp();
    expect(['A', 'Name 1999', `Name ${RENAMES}`].map(working)).toEqual([undefined, undefined, FIRST]);
  });

  it('keeps nothing of a page that failed halfway', async () => {
    const read = log.read.bind(log);
    const aboutNothing = { type: 'RoleTemplateDeleted', data: { roleTemplateId: FIRST + 1 } };
    jest.spyOn(log, 'read').mockImplementationOnce(async (...args) => {
      const page = await read(...args);
      return page.with(5, { ...page[5], ...aboutNothing });
    });

    await expect(store.follower.catchUp()).rejects.toThrow('never created');
    expect(await readModel.transaction(({ catalog }) => catalog.object('roleTemplate', FIRST))).toBeUndefined();
    await store.follower.catchUp();
    expect(working(`Name ${RENAMES}`)).toBe(FIRST);
  });
});

it('looks for a reported event however the report falls among other checks of the log', async () => {
  const logId = await new LogIdentity(log).current();
  // A log that answers at once leaves the least time between one check and the next.
  jest.spyOn(log, 'readRegister').mockResolvedValue(await log.readRegister('identity'));
  jest.spyOn(log, 'writeRegister').mockResolvedValue(true);

  for (let ticks = 0; ticks < 80; ticks++) {
    const identity = new LogIdentity(log);
    const others = Promise.allSettled([identity.refresh(), Promise.resolve().then(() => identity.recheck())]);
    for (let tick = 0; tick < ticks; tick++) await undefined;
    const report = identity.recheck({ company: 'DEV', checkpoint: { sequence: 5, eventId: 'lost', logId } });
    expect([ticks, ...(await outcomes([report]))]).toEqual([ticks, 'logLacksEvents']);
    await others;
  }
});
