import { setTimeout as sleep } from 'node:timers/promises';
import {
  assign,
  assignmentsOf,
  can,
  createRole,
  createUser,
  deployAll,
  END,
  GRANTS,
  question,
  run,
  USERS,
} from '../support/access.js';
import { Visitor } from '../console/visitor.js';
import type { Api } from '../support/api.js';
import { expectRefusal, queryOf, xmlLeaves } from '../support/replies.js';
import { DUTIES, HISTORY, TEMPLATES, useServer } from '../support/server.js';

const server = useServer({ companies: 6, env: { ROLEBOOK_TIME_ZONE: 'America/New_York' } });

const line = ({ user, role, permission }) => `${user.username} ${role.name} ${permission}`;
const lines = async (api: Api, query = {}) => (await api.all(GRANTS + queryOf(query))).map(line);

async function company() {
  const api = server.emptyCompany();
  const buyer = await createRole(api, 'Buyer', ['order:place', 'Order:Place', 'file:read:*,e\u0301']);
  const guest = await createRole(api, 'Guest', []);
  const [ann, bo] = [await createUser(api, 'ann'), await createUser(api, 'bo')];
  await assign(api, bo, guest.roleId);
  await assign(api, ann, guest.roleId);
  await assign(api, ann, buyer.roleId, { validTo: '2099-12-31' });
  return { api, buyer, guest, ann, bo };
}

let shared: Awaited<ReturnType<typeof company>>;

const ANNS = ['ann Buyer Order:Place', 'ann Buyer file:read:*,e\u0301', 'ann Buyer order:place', 'ann Guest null'];

it('lists who may do what and why, by each of its filters', async () => {
  const { api, buyer, guest, ann, bo } = await company();
  expect((await api.ok('GET', GRANTS)).grants[0]).toEqual({
    user: { userId: ann, username: 'ann' },
    role: { roleId: buyer.roleId, name: 'Buyer' },
    duty: { dutyId: buyer.dutyId, name: 'Buyer' },
    permission: 'Order:Place',
    validTo: '2100-01-01T05:00:00.000Z',
  });
  expect(xmlLeaves((await api.get(`${GRANTS}?$format=xml`)).text)).toContain('Grants/Grant/User/Username=bo');

  for (const [$filter, expected] of Object.entries({
    [`UserId eq ${bo}`]: ['bo Guest null'],
    "Username eq 'ANN'": ANNS,
    [`RoleId eq ${guest.roleId}`]: ['ann Guest null', 'bo Guest null'],
    [`DutyId eq ${buyer.dutyId}`]: ANNS.slice(0, 3),
    "Permission eq 'order:place'": ['ann Buyer order:place'],
    "Permission eq 'Order:*'": ['ann Buyer Order:Place'],
    "Permission eq 'file:read:\\*\\,e\u0301'": [ANNS[1]],
    'Permission eq null': ['ann Guest null', 'bo Guest null'],
  })) {
    expect([$filter, await lines(api, { $filter })]).toEqual([$filter, expected]);
  }
});

it('finds by a permission all whom a check would allow, however it is asked for', async () => {
  const api = server.emptyCompany();
  const held = { all: 'order:approve', one: 'order:approve:4711', other: 'order:approve:4711:9', reader: 'order:read' };
  for (const [name, permission] of Object.entries(held)) {
    await assign(api, await createUser(api, name), (await createRole(api, name, [permission])).roleId);
  }
  const found = async ($filter: string, query = {}) =>
    (await api.all(GRANTS + queryOf({ $filter, ...query }))).map(({ user }) => user.username);

  for (const permission of [...Object.values(held), 'order:approve:5', 'order:read:4711', 'Order:approve:4711']) {
    const [allowed, denied] = [[], []];
    for (const name of Object.keys(held)) ((await can(api, name, permission)) ? allowed : denied).push(name);
    const { results } = await api.ok('POST', '/access/v1/search/subject', question('', permission));
    expect(results.map(({ id }) => id)).toEqual(allowed);
    for (const $filter of [`Permission eq '${permission}'`, `Permission in ('none', '${permission}')`]) {
      expect([$filter, await found($filter)]).toEqual([$filter, allowed]);
    }
    expect(await found(`Permission ne '${permission}'`)).toEqual(denied);
  }
  for (const [$filter, expected] of Object.entries({
    "Permission eq 'order:approve:5,order:read:5'": 'all reader',
    "Permission eq 'order:approve:47*'": 'all one other',
    "Permission eq 'order:approve:47??'": 'all one',
    "Permission eq 'order:*:5'": 'all reader',
    "Permission ne 'order:*:4711'": 'other',
    "startswith(Permission,'order:approve:')": 'all one other',
    "substringof('order:read:5',Permission) eq false": 'all one other',
    "substringof('4711',Permission)": 'one other',
  })) {
    expect([$filter, (await found($filter)).join(' ')]).toEqual([$filter, expected]);
  }

  const $filter = "Permission eq 'order:approve:4711'";
  expect(await found($filter, { asOf: '2099-01-01' })).toEqual(['all', 'one']);
  const { text } = await api.get(GRANTS + queryOf({ $filter, $format: 'csv', $select: 'Username' }));
  expect(text.trim().split('\r\n').slice(1)).toEqual(['all', 'one']);
  const visitor = await new Visitor(api.url).signIn();
  expect((await visitor.get(GRANTS + queryOf({ $db: api.company!, search: 'order:approve:5' }))).names).toEqual([
    'all',
  ]);
});

it.each(['', 'Permission desc', 'ValidTo,Username desc'])('pages one by one in the order "%s"', async ($orderby) => {
  const { api } = (shared ??= await company());
  const seen = [];
  for (let next = GRANTS + queryOf({ $orderby, $top: 1, $inlinecount: 'allpages' }); next;) {
    const { grants, paging } = await api.ok('GET', next);
    expect(paging.size).toBe(5);
    seen.push(...grants.map(line));
    next = paging.nextPage;
  }
  expect(seen).toEqual(await lines(api, { $orderby }));
  expect(seen).toHaveLength(5);
});

it('answers for an earlier moment with the names of that time, also through a page key alone', async () => {
  const { api, buyer, ann } = await company();
  const asOf = (await api.events()).at(-1).time;
  await sleep(2);
  await api.ok('PUT', `${DUTIES}/${buyer.dutyId}`, { permissions: ['order:approve'] });
  await api.edit(buyer.roleId, { name: 'Approver' });
  await deployAll(api);
  await api.ok('PUT', `${USERS}/${ann}`, { authentication: { username: 'anne' } });
  await run(api, `${assignmentsOf(buyer.roleId)}/100002`, END);

  expect(await lines(api)).toEqual(['anne Guest null', 'bo Guest null']);
  expect(await lines(api, { asOf })).toEqual([...ANNS, 'bo Guest null']);
  expect(await lines(api, { asOf: '2001-03-01' })).toEqual([]);
  const { paging } = await api.ok('GET', GRANTS + queryOf({ asOf, $top: 2 }));
  expect((await api.ok('GET', `${GRANTS}?$pageKey=${paging.nextPageKey}`)).grants.map(line)).toEqual(ANNS.slice(2));
  expectRefusal(await api.get(`${GRANTS}?asOf=last March`), 400, 900007);
});

it("looks ahead, to a date's start in the service's time zone", async () => {
  const { api } = await company();
  const $filter = "Permission eq 'order:place'";
  const counts = ['2099-12-31', '2100-01-01T04:59:59.999Z', '2100-01-01'].map((asOf) => lines(api, { asOf, $filter }));
  expect((await Promise.all(counts)).map(({ length }) => length)).toEqual([1, 1, 0]);
});

it('reads a time without an offset in that zone in every asOf and filter', async () => {
  const api = server.emptyCompany();
  const id = await api.createTemplate('Buyer');
  // In UTC, the first would come before the template was made.
  const onTheWall = (ms: number) => new Date(Date.now() + ms).toLocaleString('sv-SE', { timeZone: 'America/New_York' });
  const [after, before] = [onTheWall(60_000), onTheWall(-600_000)];
  const statusAt = async (asOf: string) => (await api.get(`${TEMPLATES}/${id}${queryOf({ asOf })}`)).status;
  expect([await statusAt(after), await statusAt(before)]).toEqual([200, 404]);
  expect(await api.all(HISTORY + queryOf({ $filter: `Time gt '${before}' and Time lt '${after}'` }))).toHaveLength(1);
});
