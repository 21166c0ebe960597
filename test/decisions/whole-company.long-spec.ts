import { readFileSync } from 'node:fs';
import { Random } from '../support/random.js';
import { assign, createUser, deployAll, GRANTS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { useServer } from '../support/server.js';

interface Company {
  roles: { permissions: number[]; users: number[] }[];
  /** The answer key: a user's number and a permission's, with a space between. */
  pairs: Set<string>;
}

/** See "A real company's access" in CONTRIBUTING.md. */
function readCompany(stem: string): Company {
  const numbersAfter = (label: string) =>
    [...readFileSync(`${stem}.roles.txt`, 'utf8').matchAll(new RegExp(`^${label}:(.*)`, 'gm'))].map(([, list]) =>
      list!.match(/\d+/g)!.map(Number),
    );
  const users = numbersAfter('users');
  const pairs = readFileSync(`${stem}.pairs.txt`, 'utf8').match(/\d+[ \t]+\d+/g)!;
  return {
    roles: numbersAfter('permissions').map((permissions, index) => ({ permissions, users: users[index]! })),
    pairs: new Set(pairs.map((pair) => pair.replace(/\s+/, ' '))),
  };
}

function madeUpCompany(): Company {
  const random = new Random('a company');
  const some = (most: number, among: number) => [
    ...new Set(Array.from({ length: random.between(1, most) }, () => random.between(1, among))),
  ];
  const roles = Array.from({ length: 60 }, () => ({ permissions: some(80, 500), users: some(30, 300) }));
  const pairs = roles.flatMap(({ users, permissions }) =>
    users.flatMap((user) => permissions.map((one) => `${user} ${one}`)),
  );
  return { roles, pairs: new Set(pairs) };
}

async function inParallel<Item>(items: Iterable<Item>, work: (item: Item) => Promise<unknown>) {
  const queue = [...items].values();
  await Promise.all(
    Array.from({ length: 16 }, async () => {
      for (const item of queue) await work(item);
    }),
  );
}

const { roles, pairs } = process.env.TEST_COMPANY ? readCompany(process.env.TEST_COMPANY) : madeUpCompany();
const users = [...new Set(roles.flatMap((role) => role.users))];
const permissions = [...new Set(roles.flatMap((role) => role.permissions))];

const subject = (user: number) => ({ type: 'user', id: `u${user}` });
const resource = (permission: number) => ({ type: 'system', id: `${permission}` });
const action = { name: 'use' };

const server = useServer();
let api: Api;

function expectTheKey(found: Set<string>) {
  const [missing, extra] = [
    [...pairs].filter((pair) => !found.has(pair)),
    [...found].filter((pair) => !pairs.has(pair)),
  ];
  expect({ missing: missing.slice(0, 10), extra: extra.slice(0, 10) }).toEqual({ missing: [], extra: [] });
}

beforeAll(async () => {
  api = server.api.in('DEV');
  const began = performance.now();
  const [userIds, assignments] = [new Map<number, number>(), [] as [user: number, roleId: number][]];
  await inParallel(roles.entries(), async ([index, role]) => {
    const duty = { name: `Duty ${index}`, permissions: role.permissions.map((one) => `system:use:${one}`) };
    const dutyIds = [(await api.ok('POST', '/system/duties', duty)).duty.dutyId];
    const roleId = await api.createTemplate(`Role ${index}`, { dutyIds });
    for (const user of role.users) assignments.push([user, roleId]);
  });
  await deployAll(api);
  await inParallel(users, async (user) => userIds.set(user, await createUser(api, `u${user}`)));
  await inParallel(assignments, ([user, roleId]) => assign(api, userIds.get(user)!, roleId));

  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  const counts = `${roles.length} roles, ${users.length} users and ${assignments.length} assignments`;
  if (process.env.TEST_COMPANY) console.info(`Loaded ${counts} in ${seconds} s. They make ${pairs.size} pairs.`);
}, 300_000);

it.each([
  ['now', () => GRANTS],
  ['as of a time', () => `${GRANTS}?asOf=${new Date().toISOString()}`],
])(
  'lists exactly its pairs among the grants, %s',
  async (_, path) => {
    const grants = await api.all(path());
    expectTheKey(
      new Set(grants.map(({ user, permission }) => `${user.username.slice(1)} ${permission.split(':')[2]}`)),
    );
    expect(grants).toHaveLength(roles.reduce((sum, role) => sum + role.users.length * role.permissions.length, 0));
  },
  300_000,
);

it('allows every pair in checks, and denies as many near misses', async () => {
  const held = new Map(users.map((user) => [user, [] as number[]]));
  for (const [user, permission] of [...pairs].map((pair) => pair.split(' ').map(Number)))
    held.get(user!)!.push(permission!);

  const allowed = new Set<string>();
  await inParallel(users.entries(), async ([index, user]) => {
    const asked = [...held.get(user)!, ...held.get(users.at(index - 1)!)!, ...held.get(user)!.map((one) => one + 1)];
    const question = { subject: subject(user), action, evaluations: asked.map((one) => ({ resource: resource(one) })) };
    const { evaluations } = await api.ok('POST', '/access/v1/evaluations', question);
    expect(evaluations).toHaveLength(asked.length);
    asked.forEach((one, place) => evaluations[place].decision && allowed.add(`${user} ${one}`));
  });
  expectTheKey(allowed);
}, 300_000);

it("finds exactly its pairs in a search for each user's resources", async () => {
  const found = new Set<string>();
  await inParallel(users, async (user) => {
    const search = { subject: subject(user), action, resource: { type: 'system' } };
    for (const { id } of (await api.ok('POST', '/access/v1/search/resource', search)).results)
      found.add(`${user} ${id}`);
  });
  expectTheKey(found);
}, 300_000);

it("finds exactly its pairs in a search for each resource's users", async () => {
  const found = new Set<string>();
  await inParallel(permissions, async (one) => {
    const search = { subject: { type: 'user' }, action, resource: resource(one) };
    for (const { id } of (await api.ok('POST', '/access/v1/search/subject', search)).results)
      found.add(`${id.slice(1)} ${one}`);
  });
  expectTheKey(found);
}, 300_000);
