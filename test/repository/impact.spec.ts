import { Visitor } from '../console/visitor.js';
import { assign, createRole, createUser, DEACTIVATE, deployAll, PUT_ON_LEAVE, run, USERS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { runCli } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';
import { editDuty, importing, shipper } from './shipping.js';

const server = useServer({
  companies: 10,
  clients: [{ clientId: 'reviewer', permissions: ['templates:read', 'repository:read'] }],
});
const ship = shipper(() => server.instance);

const IMPACT = `${REPOSITORY}/impact`;
const NONE = { usersGaining: 0, usersLosing: 0, usersAffected: 0, users: [], newViolations: 0, violations: [] };
const impactOf = async (api: Api, query = '') => (await api.ok('GET', IMPACT + query)).impact;

it('is net of other roles', async () => {
  const api = server.emptyCompany();
  const [pick, ship] = [
    await createRole(api, 'Pick', ['goods:pick', 'goods:read']),
    await createRole(api, 'Ship', ['goods:read', 'goods:ship']),
  ];
  const [ann, bob] = await Promise.all(['ann', 'bob'].map((name) => createUser(api, name)));
  for (const userId of [ann, bob]) await assign(api, userId, pick.roleId);
  await assign(api, bob, ship.roleId);
  await api.edit(pick.roleId, { dutyIds: [ship.dutyId] });
  expect(await impactOf(api)).toEqual(NONE);

  await api.commit();
  const impact = await impactOf(api);
  const lost = { lostDuties: [{ dutyId: pick.dutyId, name: 'Pick' }], lostPermissions: ['goods:pick'] };
  expect(impact).toMatchObject({ usersGaining: 1, usersLosing: 2, usersAffected: 2 });
  expect(impact.users.toSorted((a, b) => a.username.localeCompare(b.username))).toMatchObject([
    { userId: ann, ...lost, gainedDuties: [{ name: 'Ship' }], gainedPermissions: ['goods:ship'] },
    { userId: bob, ...lost, gainedDuties: [], gainedPermissions: [] },
  ]);
  expect(await impactOf(api, '?commitId=2')).toEqual(NONE);
});

it('has everyone whom a change will reach, marked with when, also at the terminal and in the console', async () => {
  const api = server.emptyCompany();
  const [clerk, boss] = [await createRole(api, 'Clerk', []), await createRole(api, 'Boss', ['order:approve'])];
  const [june, july] = ['2099-06-01T00:00:00.000Z', '2099-07-01T00:00:00.000Z'];
  const ids: Record<string, number> = {};
  for (const [name, ...periods] of [
    ['away', {}],
    ['later', { validFrom: june }],
    ['leaving', { validTo: june }],
    ['renewed', { validTo: june }, { validFrom: june }],
    ['twice', { validTo: june }, { validFrom: july }],
    ['deputy', {}],
    ['gone', {}],
  ] as const) {
    ids[name] = await createUser(api, name);
    for (const period of periods) await assign(api, ids[name], clerk.roleId, period);
  }
  await assign(api, ids.deputy, boss.roleId, { validTo: july });
  await run(api, `${USERS}/${ids.away}`, PUT_ON_LEAVE);
  await run(api, `${USERS}/${ids.gone}`, DEACTIVATE);
  await editDuty(api, clerk.dutyId, { permissions: ['order:approve'] });
  const commitId = await api.commit();

  const { users, ...counts } = await impactOf(api);
  expect(counts).toMatchObject({ usersGaining: 6, usersLosing: 0, usersAffected: 6 });
  expect(users.map(({ username, from, until, awaits }) => [username, from, until, awaits])).toEqual([
    ['away', null, null, 'return'],
    ['later', june, null, null],
    ['leaving', null, june, null],
    ['renewed', null, null, null],
    ['twice', null, june, null],
    ['twice', july, null, null],
    ['deputy', july, null, null],
  ]);

  const { stdout } = await runCli(
    ['approve', `${commitId}`, '--db', api.company!, '--dry-run'],
    server.instance.clientEnv,
  );
  expect(stdout).toContain(`away (${ids.away}), once back from leave\n    + permission order:approve`);
  expect(stdout).toContain(`later (${ids.later}), from 2099-06-01 00:00 UTC\n`);
  expect(stdout).toContain(`leaving (${ids.leaving}), until 2099-06-01 00:00 UTC\n`);

  const visitor = await new Visitor(api.url).signIn();
  const { text } = await visitor.get(`${REPOSITORY}/commits/${commitId}?$db=${api.company}`);
  for (const row of ['away Once back from leave', 'later From 2099-06-01', 'leaving Until 2099-05-31']) {
    expect(text).toContain(row);
  }
});

it('counts exactly, and lists the first hundred', async () => {
  const api = server.emptyCompany();
  const { roleId, dutyId } = await createRole(api, 'Clerk', []);
  await Promise.all(
    Array.from({ length: 103 }, async (_, index) => assign(api, await createUser(api, `u${index}`), roleId)),
  );
  await editDuty(api, dutyId, { permissions: times(105, (index) => `p:${index}`) });
  await api.commit();

  const { users, ...counts } = await impactOf(api);
  expect(counts).toMatchObject({ usersGaining: 103, usersAffected: 103 });
  expect([users.length, users[0].gainedPermissions.length, users[0].gainedPermissionCount]).toEqual([100, 100, 105]);
});

it('refuses a commit that there is not, and an empty commitId', async () => {
  const api = server.emptyCompany();
  expectRefusal(await api.get(IMPACT), 404, 900115);
  await createRole(api, 'Clerk', []);
  expectRefusal(await api.get(`${IMPACT}?commitId=2`), 404, 900113);
  expect((await api.get(`${IMPACT}?commitId=`)).status).toBe(400);
});

it("is in an import's report, which says so where it is not", async () => {
  const [dev, prod] = [server.emptyCompany(), server.emptyCompany()];
  const { roleId } = await createRole(dev, 'Clerk', ['order:read']);
  await ship(dev, prod);
  await assign(prod, await createUser(prod, 'ann'), roleId);
  await dev.ok('DELETE', `${TEMPLATES}/${roleId}`);
  await deployAll(dev);
  const { bundle } = await dev.ok('GET', `${REPOSITORY}/bundle`);

  const unread = await importing((await server.as('reviewer')).in(prod.company!), bundle, { dryRun: true });
  expect(unread.body.import).toMatchObject({ noImpactBecause: expect.stringContaining('access:read') });
  expect(unread.text).not.toMatch(/"impact"|"ann"/);
  expect((await ship(dev, prod, { dryRun: true, stage: 'committed' })).impact).toEqual(NONE);

  const { impact } = await ship(dev, prod, { dryRun: true });
  expect(impact).toMatchObject({ usersLosing: 1, users: [{ username: 'ann', lostPermissions: ['order:read'] }] });
  const keyed = () => prod.post(`${REPOSITORY}/imports`, { bundle }, { 'idempotency-key': 'once' });
  expect((await keyed()).body.import.impact).toEqual(impact);
  expect((await keyed()).body.import).toMatchObject({
    noImpactBecause: expect.stringContaining('repeats'),
  });
});

it('stands beside the permissions that go into force, though a draft has some of them', async () => {
  const api = server.emptyCompany();
  const { dutyId } = await createRole(api, 'Clerk', []);
  await editDuty(api, dutyId, { permissions: ['a:draft'] });
  const bundle = {
    formatVersion: 2,
    duties: [{ name: 'Clerk', permissions: ['a:draft', 'a:new'] }],
    roleTemplates: [],
  };
  const { changes } = (await importing(api, bundle, { dryRun: true, force: true })).body.import;
  expect(changes[0].differences).toEqual([{ field: 'permissions', from: [], to: ['a:draft', 'a:new'] }]);
});
