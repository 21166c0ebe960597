import { setTimeout as sleep } from 'node:timers/promises';
import {
  assign,
  assignmentsOf,
  createRole,
  createUser,
  deployAll,
  END,
  GRANTS,
  run,
  USERS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { expectRefusal, queryOf, xmlLeaves } from '../support/replies.js';
import { DUTIES, useServer } from '../support/server.js';

const server = useServer({ companies: 4, env: { ROLEBOOK_TIME_ZONE: 'America/New_York' } });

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
