import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { CompanyStore, LogIdentity, openEventStoreLog } from '#event-log';
import { ReadModel } from '#read-model';
import { startLink } from '../support/eventstore/link.js';
import { KIND_OF_SERVER, startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { create } from '../support/given.js';
import { temporaryFolder } from '../support/processes.js';

const USER = { subjectUserId: 1_000_001, status: 4, userLevel: 200 };
const DETAILS = { username: 'user', firstName: null, name: 'User', email: null, mobilePhone: null };
const deactivate = () => [{ type: 'UserStatusChanged', data: { ...USER, status: 9 } }];

const slowly =
  (decide) =>
  (...state) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
    return decide(...state);
  };

const run = (store, decide) => store.execute({ userId: 1, decide, answer: () => 0 });

describe(`a slow command that loses the race, on EventStoreDB (${KIND_OF_SERVER})`, () => {
  let servers, link, company, slow, rival;
  const closings = [];

  async function openStore(url) {
    const [log, model] = [await openEventStoreLog(url), await ReadModel.open(temporaryFolder(), company)];
    const store = new CompanyStore(company, log, new LogIdentity(log), model);
    closings.push(() => store.stop().then(() => Promise.all([log.close(), model.close()])));
    store.follower.start();
    return store;
  }

  const isPaused = () => rival.log.rivalsIn(company).turn !== undefined;
  const untilPaused = () => eventually(() => expect(isPaused()).toBe(true));
  const untilGivenBack = () =>
    eventually(async () => expect((await rival.log.readRegister(`turn-${company}`)).value.turn).toBeUndefined());
  const written = async () => (await rival.log.read(company, 1, 100)).map(({ type, data }) => data.name ?? type);

  /** Each step runs just before an attempt of the slow command reaches the server. */
  function beforeAttempts(...steps) {
    link.onAppend = (stream, moment) => stream === `rolebook-${company}` && moment === 'before' && steps.shift()?.();
  }

  beforeAll(async () => {
    servers = await startEventStore();
    link = await startLink(servers.url);
  });
  beforeEach(async () => {
    company = randomUUID();
    [slow, rival] = [await openStore(link.url), await openStore(servers.url)];
    await run(rival, () => [{ type: 'UserCreated', data: { ...USER, private: DETAILS } }]);
    await slow.follower.catchUp();
    // A subscription takes a moment to begin.
    await eventually(async () => {
      const endTurn = await slow.log.rivalsIn(company).takeTurn({ ms: 60_000, holdsAll: false });
      await eventually(() => expect(isPaused()).toBe(true), 500).finally(endTurn);
    });
    await eventually(() => expect(isPaused()).toBe(false));
  });
  afterEach(() => Promise.all(closings.splice(0).map((close) => close())));
  afterAll(() => link.cut().then(() => servers.stop()));

  it('takes a turn, which other writes wait for, and refusals do not', async () => {
    let held;
    beforeAttempts(
      () => run(rival, create('First')),
      async () => {
        await untilPaused();
        held = run(rival, create('Held'));
        await run(rival, create('First')).catch(() => undefined);
        await sleep(100);
      },
    );
    await run(slow, slowly(create('Slow')));
    await held;
    expect(await written()).toEqual(['First', 'Slow', 'Held']);
    await untilGivenBack();
  });

  it('gives way to a revocation, which passes the writes that wait', async () => {
    let held;
    beforeAttempts(
      () => run(rival, create('First')),
      async () => {
        await untilPaused();
        held = run(rival, create('Held'));
        await run(rival, deactivate);
      },
    );
    await run(slow, slowly(create('Slow')));
    await held;
    expect(await written()).toEqual(['First', 'UserStatusChanged', 'Slow', 'Held']);
  });

  it('is refused for certain when revocations take three turns from it', async () => {
    const revoke = () => run(rival, deactivate);
    beforeAttempts(revoke, revoke, revoke, revoke);
    await expect(run(slow, slowly(create('Slow')))).rejects.toMatchObject({ code: 'gaveWay' });
    expect(await written()).not.toContain('Slow');
    await untilGivenBack();
  });

  it.each([
    ['a new name', 'held', { private: { ...DETAILS, name: 'Renamed' } }],
    ['a higher level', 'held', { userLevel: 300 }],
    ['a lower level', 'stored', { userLevel: 100 }],
    ['a new username', 'stored', { private: { ...DETAILS, username: 'another' } }],
  ])("has a user's update with %s %s in its turn", async (_, outcome, fields) => {
    const endTurn = await slow.log.rivalsIn(company).takeTurn({ ms: 60_000, holdsAll: false });
    await untilPaused();
    const update = run(rival, () => [{ type: 'UserUpdated', data: { ...USER, private: DETAILS, ...fields } }]);
    // It shares the update's batch, and is answered after that.
    await run(rival, deactivate);
    expect((await written()).includes('UserUpdated') ? 'stored' : 'held').toBe(outcome);
    endTurn();
    await update;
  });

  it('is not kept out by revocations if it revokes too', async () => {
    const revoke = () => run(rival, deactivate);
    let held;
    beforeAttempts(revoke, revoke, async () => {
      await eventually(() => expect(rival.log.rivalsIn(company).turn).toMatchObject({ holdsAll: true }));
      held = revoke();
      await sleep(100);
    });
    await run(
      slow,
      slowly((...state) => [...create('Slow')(...state), ...deactivate()]),
    );
    await held;
    const revoked = 'UserStatusChanged';
    expect(await written()).toEqual([revoked, revoked, 'Slow', revoked, revoked]);
  });

  it('holds a revocation no longer than the turn that holds all, though another follows at once', async () => {
    await slow.log.rivalsIn(company).takeTurn({ ms: 600_000, holdsAll: true });
    await untilPaused();
    const held = run(rival, deactivate);
    // It changes nothing and shares the revocation's batch, so that has been decided by its answer.
    await run(rival, () => []);
    expect(await written()).toEqual([]);
    await slow.log.rivalsIn(company).takeTurn({ ms: 600_000, holdsAll: false });
    await held;
    expect([await written(), isPaused()]).toEqual([['UserStatusChanged'], true]);
  });

  it('holds nobody up past its turn, if it dies in it', async () => {
    await slow.log.rivalsIn(company).takeTurn({ ms: 4000, holdsAll: true });
    await untilPaused();
    await run(rival, create('Later'));
    expect(isPaused()).toBe(false);
  });

  it('holds up neither an instance that stops nor one that starts', async () => {
    await slow.log.rivalsIn(company).takeTurn({ ms: 600_000, holdsAll: true });
    await untilPaused();
    const held = run(rival, create('Held'));
    await run(await openStore(servers.url), create('Started'));
    rival.writer.stopYielding();
    await held;
    expect(await written()).toEqual(['Started', 'Held']);
  });
});
