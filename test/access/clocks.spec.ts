import { jest } from '@jest/globals';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Holdings } from '../../docs/examples/holdings.js';
import { Visitor } from '../console/visitor.js';
import { ACTIVATE, assign, ASSIGNMENTS, assignmentsOf, can, createRole, createUser } from '../support/access.js';
import { DEACTIVATE, deployAll, END, GRANTS, instancesOf, run, setConflicts } from '../support/access.js';
import { USERS, VIOLATIONS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { Clock } from '../support/clock.js';
import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { HISTORY, SPREADSHEETS, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';

const MINUTE = 60_000;
const [HOUR, DAY, YEAR] = [60 * MINUTE, 1440 * MINUTE, 365 * 1440 * MINUTE];
const START = Date.parse('2031-03-03T09:00Z');
const SKEWS = { 'two hours': 2 * HOUR, 'a day': DAY, 'a year': YEAR };

const iso = (sinceStart: number) => new Date(START + sinceStart).toISOString();

const unused = times(40, (index) => `C${index}`);
const clocks = [new Clock(), new Clock()];
for (const clock of clocks) clock.setTo(START);
let instances: Instance[];
let company: string;
/** On the instance whose clock was set last, with the role Buyer and the user Ann. */
let api: Api;
let [roleId, dutyId, ann] = [0, 0, 0];

beforeAll(async () => {
  const shared = { ROLEBOOK_DATA_DIR: temporaryFolder(), ROLEBOOK_COMPANIES: unused.join() };
  instances = [
    await startInstance({ ...shared, ...clocks[0].env }),
    await startInstance({ ...shared, ...clocks[1].env }),
  ];
}, 120_000);
afterAll(() => Promise.all(instances.map((instance) => instance.kill())));

beforeEach(async () => {
  company = unused.shift()!;
  await clockAt(0);
  ({ roleId, dutyId } = await createRole(api, 'Buyer', ['order:place']));
  ann = await createUser(api, 'ann');
});

async function clockAt(sinceStart: number, instance = 0) {
  clocks[instance].setTo(START + sinceStart);
  api = (await instances[instance].api.logIn('admin', ADMIN_SECRET)).in(company);
}

const FIRST = () => `${assignmentsOf(roleId)}/100000`;
const mayOrder = (username = 'ann') => can(api, username, 'order:place');
const anyWrite = () => api.ok('POST', '/system/modules', { name: `${Math.random()}` });
const holdersAt = async (time: number) =>
  (await api.all(`${GRANTS}?asOf=${iso(time)}`)).map(({ user }) => user.username);

describe('a role that ends in an hour', () => {
  const REVOCATIONS = {
    'an end': () => run(api, FIRST(), END),
    'an earlier validTo': () => api.ok('PUT', FIRST(), { validTo: iso(-DAY), status: 4 }),
    'the command unassign': () => runCli(['unassign', 'ann', 'Buyer', '--db', company], instances[0].clientEnv),
    'a deactivation': () => run(api, `${USERS}/${ann}`, DEACTIVATE),
  };

  it.each(Object.entries(REVOCATIONS))('stays revoked after %s by a clock that is ahead', async (_, revoke) => {
    await assign(api, ann, roleId, { validTo: iso(HOUR) });
    await clockAt(YEAR);
    await revoke();
    expect((await api.events()).at(-1)).toMatchObject({ type: 'AssignmentEnded', data: { validTo: iso(HOUR) } });

    await clockAt(MINUTE);
    await run(api, `${USERS}/${ann}`, ACTIVATE);
    expect(await mayOrder()).toBe(false);
  });

  it.each([2 * HOUR, DAY, YEAR])('does not come back with a clock that is %d ms behind the log', async (behind) => {
    await assign(api, ann, roleId, { validTo: iso(HOUR) });
    await clockAt(2 * HOUR);
    await anyWrite();

    for (const instance of [0, 1]) {
      await clockAt(2 * HOUR - behind, instance);
      await anyWrite();
      expect([await mayOrder(), await api.all(GRANTS), await api.all(ASSIGNMENTS)]).toEqual([false, [], []]);
      expectRefusal(await api.put(FIRST(), { validTo: null }), 409, 900184);
      expect(await holdersAt(MINUTE)).toEqual(['ann']);
    }
  });

  it('is ended by what is assigned in its place by a clock that is ahead', async () => {
    const payer = await createRole(api, 'Payer', ['order:pay']);
    await setConflicts(api, payer.dutyId, [dutyId]);
    await deployAll(api);
    const [bo, cy] = [await createUser(api, 'bo'), await createUser(api, 'cy')];
    for (const userId of [ann, bo, cy]) await assign(api, userId, roleId, { validTo: iso(HOUR) });

    await clockAt(YEAR);
    await assign(api, ann, payer.roleId);
    await run(api, `${assignmentsOf(roleId)}/${(await assign(api, bo, roleId)).userAssignmentId}`, END);
    await api.ok('POST', SPREADSHEETS, 'Username,Role\ncy,Payer');

    await clockAt(MINUTE);
    expect([await mayOrder(), await mayOrder('bo'), await mayOrder('cy')]).toEqual([false, false, false]);
    expect([await can(api, 'ann', 'order:pay'), await api.all(VIOLATIONS)]).toEqual([true, []]);
  });
});

describe.each(Object.entries(SKEWS))('a write by a clock that is %s behind', (_, behind) => {
  it('changes no answer about the past, and is in the answers about now', async () => {
    await clockAt(MINUTE);
    await assign(api, ann, roleId);
    await clockAt(3 * MINUTE);
    await run(api, FIRST(), END);
    const past = async () => ({
      holders: await Promise.all([-behind / 2, 0, 2 * MINUTE, 3 * MINUTE].map(holdersAt)),
      name: (await api.ok('GET', `${TEMPLATES}/${roleId}?asOf=${iso(2 * MINUTE)}`)).roleTemplate.name,
      history: await api.all(`${HISTORY}?$filter=Time le '${iso(3 * MINUTE)}'`),
    });
    const before = await past();
    expect(before.holders).toEqual([[], [], ['ann'], []]);

    await clockAt(4 * MINUTE - behind);
    await assign(api, await createUser(api, 'bo'), roleId);
    await api.ok('PUT', `${TEMPLATES}/${roleId}`, { name: 'Renamed' });
    expect([await past(), await mayOrder('bo')]).toEqual([before, true]);

    await clockAt(5 * MINUTE);
    expect([await past(), await holdersAt(5 * MINUTE)]).toEqual([before, ['bo']]);
  });

  it('neither suspends nor moves what has begun, and ends what the log knows to be over', async () => {
    await assign(api, ann, roleId);
    await clockAt(2 * MINUTE);
    await anyWrite();

    await clockAt(-behind, 1);
    await anyWrite();
    const { userAssignment } = await api.ok('GET', FIRST());
    await api.ok('PUT', FIRST(), { ...userAssignment, comment: 'Sent back' });
    expect((await api.ok('GET', FIRST())).userAssignment).toEqual({ ...userAssignment, comment: 'Sent back' });

    const ended = (await api.ok('PUT', FIRST(), { validTo: iso(MINUTE) })).userAssignment;
    expect([ended.validFrom, ended.status, await mayOrder()]).toEqual([iso(0), 9, false]);
  });
});

describe.each(Object.entries(SKEWS))('after writes by a clock that was %s ahead', (_, ahead) => {
  it('nothing begins early, and what is assigned next holds for its time', async () => {
    const users = ['bo', 'cy', 'di', 'ed'];
    const [bo, cy, di, ed] = await Promise.all(users.map((username) => createUser(api, username)));
    await assign(api, ann, roleId, { validFrom: iso(HOUR) });
    await assign(api, bo, roleId);

    await clockAt(ahead, 1);
    await api.ok('PUT', FIRST(), { comment: 'Edited' });
    await api.ok('PUT', `${assignmentsOf(roleId)}/100001`, { validFrom: iso(HOUR) });
    await assign(api, cy, roleId, { validFrom: iso(HOUR) });

    await clockAt(MINUTE);
    await assign(api, di, roleId, { validFrom: iso(HOUR) });
    await assign(api, ed, roleId, { validTo: iso(HOUR) });
    const allowed = () => Promise.all(['ann', ...users].map((username) => mayOrder(username)));
    expect(await allowed()).toEqual([false, false, false, false, true]);
    await clockAt(HOUR);
    expect(await allowed()).toEqual([true, true, true, true, false]);
  });
});

it('recovers from a clock that was years ahead, for good and after a rebuild', async () => {
  await assign(api, ann, roleId);
  await assign(api, await createUser(api, 'bo'), roleId, { validTo: iso(30 * DAY) });
  for (const ahead of [YEAR, 5 * YEAR]) {
    await clockAt(ahead);
    await anyWrite();
  }
  await run(api, FIRST(), END);

  await clockAt(MINUTE);
  expect([await mayOrder(), await mayOrder('bo'), await holdersAt(HOUR)]).toEqual([false, true, ['bo']]);
  await clockAt(2 * MINUTE);
  await assign(api, await createUser(api, 'cy'), roleId);
  expect((await api.all(`${HISTORY}?$orderby=Sequence desc`))[0].time).toBe(iso(2 * MINUTE));

  const answers = () => Promise.all([0, 2 * MINUTE, YEAR, 5 * YEAR].map(holdersAt));
  await clockAt(6 * YEAR);
  expect(await answers()).toEqual([['ann', 'bo'], ['bo', 'cy'], ['cy'], ['cy']]);

  await clockAt(0);
  await Promise.all(instances.map((instance) => instance.stop()));
  rmSync(join(instances[0].dataDir, 'read-model'), { recursive: true });
  for (const instance of instances) await instance.start();
  await clockAt(6 * YEAR);
  expect(await answers()).toEqual([['ann', 'bo'], ['bo', 'cy'], ['cy'], ['cy']]);
}, 120_000);

it('is not held by a leap for the sake of a clock that was also a little ahead', async () => {
  await assign(api, ann, roleId, { validTo: iso(30 * DAY) });
  for (const time of [2 * HOUR, YEAR, MINUTE]) {
    await clockAt(time);
    await anyWrite();
  }
  expect([await mayOrder(), await holdersAt(3 * HOUR)]).toEqual([true, ['ann']]);
});

it('believes many days of writes, rather than a clock that falls back into a quiet month', async () => {
  await assign(api, ann, roleId, { validTo: iso(35 * DAY) });
  for (const day of [...times(10, (index) => 30 + index), 10]) {
    await clockAt(day * DAY);
    await anyWrite();
  }
  expect([await mayOrder(), await holdersAt(34 * DAY)]).toEqual([false, ['ann']]);
});

it('recovers from a first day that was a year ahead, once more days have had writes', async () => {
  for (const day of [0, 1, 2]) {
    await clockAt(day * DAY - YEAR);
    await anyWrite();
  }
  await assign(api, ann, roleId);
  expect(await holdersAt(3 * DAY - YEAR)).toEqual(['ann']);
});

it.each([
  ['ahead', 0, 2 * DAY],
  ['behind', -2 * DAY, MINUTE],
])('knows a repeated request with a clock that is or was %s', async (_, sentAt, repeatedAt) => {
  const assignAnn = () => api.post(assignmentsOf(roleId), { user: { userId: ann } }, { 'idempotency-key': 'once' });
  await clockAt(sentAt);
  await assignAnn();
  await clockAt(YEAR);
  await api.ok('POST', instancesOf(FIRST(), END));

  await clockAt(repeatedAt);
  expect([(await assignAnn()).status, await mayOrder()]).toEqual([201, false]);
});

it('refuses a token and a session that a clock a year ahead gave, once it is right', async () => {
  await clockAt(YEAR);
  const [early, visitor] = [api, await new Visitor(api.url).signIn()];
  expect([(await early.get(TEMPLATES)).status, (await visitor.get(TEMPLATES)).status]).toEqual([200, 200]);

  await clockAt(0);
  expect([(await early.get(TEMPLATES)).status, (await visitor.get(TEMPLATES)).status]).toEqual([401, 401]);
});

it('keeps the past answers of a company that writes daily, when one write is days behind', async () => {
  await assign(api, ann, roleId);
  for (let day = 1; day <= 10; day++) {
    await clockAt(day * DAY);
    await anyWrite();
  }
  await run(api, FIRST(), END);
  await clockAt(6.5 * DAY);
  await anyWrite();

  await clockAt(11 * DAY);
  expect([await holdersAt(9.5 * DAY), await holdersAt(10.5 * DAY)]).toEqual([['ann'], []]);
});

it('shows the example consumer a revocation at once, which a clock two days ahead has dated', async () => {
  await assign(api, ann, roleId);
  await clockAt(2 * DAY);
  await run(api, FIRST(), END);

  const holdings = new Holdings();
  const events = await api.events();
  const holdersOnceTaken = (some) => (some.forEach((event) => holdings.take(event)), [...holdings.at().keys()]);
  jest.useFakeTimers({ now: START + 2 * MINUTE });
  const holders = [holdersOnceTaken(events.slice(0, -1)), holdersOnceTaken(events)];
  jest.useRealTimers();
  expect(holders).toEqual([[ann], []]);
});

it('does not carry out again a request whose key a clock far behind has stored', async () => {
  await clockAt(-3 * DAY);
  const empty = unused.shift()!;
  const creating = () => api.in(empty).post(TEMPLATES, { name: 'Once' }, { 'idempotency-key': 'behind' });
  await api.in(empty).delete(`${TEMPLATES}/${(await creating()).body.roleTemplate.roleTemplateId}`);

  await clockAt(0);
  expectRefusal(await creating(), 422, 900525, 'use a new key');
});
