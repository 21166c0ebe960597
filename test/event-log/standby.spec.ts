import { jest } from '@jest/globals';
import { CompanyStore, confirmRestore, LogIdentity, openEmbeddedLog } from '#event-log';
import { ReadModel } from '#read-model';
import { MemoryShortage, TooHeavy } from '#runtime';
import { create, FIRST } from '../support/given.js';
import { temporaryFolder } from '../support/processes.js';
import { times } from '../support/times.js';

let log, main, standby, rival;
const opened = [];

async function openStore(folder) {
  opened.push(await ReadModel.open(folder, 'DEV'));
  const store = new CompanyStore('DEV', log, new LogIdentity(log), opened.at(-1));
  await store.follower.catchUp();
  return store;
}

const run = (store, decide, answer = () => 'done') =>
  store.execute({ userId: 1, decide, answer }).then(({ value }) => value);

const manyDuties = (count) => () =>
  times(count, (index) => ({
    type: 'DutyCreated',
    data: {
      ...{ dutyId: FIRST + index, name: `Duty ${index}`, key: `${index}` },
      ...{ description: null, requiredUserLevel: 200, scope: 'LOCAL', reason: 'edit' },
    },
  }));

const refuseAll = () => {
  throw new TooHeavy();
};

beforeEach(async () => {
  log = await openEmbeddedLog(temporaryFolder());
  const folder = temporaryFolder();
  [main, standby, rival] = [await openStore(folder), await openStore(folder), await openStore(temporaryFolder())];
  const catchUp = jest.fn(() => {
    standby.follower.standIn(main.follower.standing);
    return standby.follower.catchUp();
  });
  main.follower.standby = { isWriting: () => false, catchUp };
});
afterEach(async () => {
  await Promise.all(opened.splice(0).map((model) => model.close()));
  await log.close();
});

it.each([
  ['a small change itself', 10, undefined, 0],
  ['a large change through its standby', 2500, undefined, 1],
  ['a change that proves heavy through its standby', 100, refuseAll, 1],
])('applies %s', async (_, count, limit, calls) => {
  main.follower.projection.meter.limit = limit;
  await run(rival, manyDuties(count));
  await main.follower.catchUp();

  expect([main.follower.floor, main.follower.standby.catchUp.mock.calls.length]).toEqual([count, calls]);
});

it('does not wait for a busy standby to say what the read model already shows', async () => {
  await run(rival, manyDuties(2500));
  main.follower.standby.catchUp = () => standby.follower.catchUp().then(() => new Promise(() => undefined));
  await main.follower.catchUp();
  expect(main.follower.floor).toBe(2500);
});

it('leaves no trace of a command that is stopped half applied, and writes its neighbours', async () => {
  main.follower.projection.meter.limit = ({ size }) => size > 0 && refuseAll();
  const results = await Promise.allSettled([
    run(main, create('A')),
    run(main, create('B'), () => 'A large answer'.repeat(100_000)),
    run(main, create('C')),
  ]);

  expect(results.map(({ value, reason }) => value ?? reason)).toEqual(['done', expect.any(TooHeavy), 'done']);
  expect((await log.read('DEV', 0, 10)).map(({ data }) => [data.name, data.roleTemplateId])).toEqual([
    ['A', FIRST],
    ['C', FIRST + 1],
  ]);
});

it('says that a change has landed, when the answer to its repeat is stopped', async () => {
  const idempotency = { clientId: 'admin', key: 'k', requestHash: 'h' };
  const command = { userId: 1, idempotency, decide: create('A'), answer: () => 'A large answer'.repeat(100_000) };
  await main.execute(command);
  main.follower.projection.meter.limit = () => {
    throw new MemoryShortage();
  };
  await expect(main.execute(command)).rejects.toMatchObject({ code: 'repeatTooLarge', parameters: [1] });
});

it('lets only the main follower start over, and forgets what the standby saw before', async () => {
  for (const name of ['A', 'B']) await run(main, create(name));
  const before = main.follower.standing;
  standby.follower.standIn(before);
  log.database.exec('DELETE FROM events');

  await expect(standby.follower.catchUp()).rejects.toThrow('logUnavailable');
  expect(main.follower.projection.checkpoint().sequence).toBe(2);

  await expect(main.follower.catchUp()).rejects.toThrow('logLacksEvents');
  expect(main.follower.projection.checkpoint().sequence).toBe(2);
  await confirmRestore(log, [], []);
  await main.follower.catchUp();
  main.follower.learn(before);
  // The one event is the restore's own.
  expect([main.follower.projection.checkpoint().sequence, main.follower.floor]).toEqual([1, 1]);
});
