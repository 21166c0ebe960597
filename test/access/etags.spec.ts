import {
  ACTIVATE,
  assign,
  can,
  createRole,
  createUser,
  DEACTIVATE,
  END,
  instancesOf,
  PUT_ON_LEAVE,
  run,
  USERS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { Clock } from '../support/clock.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { useServer } from '../support/server.js';

const clock = new Clock();
const server = useServer({
  companies: 6,
  clients: [{ clientId: 'writer', permissions: ['access:write'] }],
  env: clock.env,
});

const tagOf = async (api: Api, path: string) => (await api.get(path)).headers.get('etag')!;
const statusWith = async (api: Api, path: string, tag: string) =>
  (await api.get(path, { 'if-none-match': tag })).status;

async function annAsBuyer(terms = {}) {
  const api = server.emptyCompany();
  const [{ roleId }, userId] = [await createRole(api, 'Buyer', ['order:place']), await createUser(api, 'ann')];
  const { userAssignmentId: id, userAssignmentLink } = await assign(api, userId, roleId, terms);
  return { api, roleId, userId, id, user: `${USERS}/${userId}`, assignment: new URL(userAssignmentLink).pathname };
}

it('stops every write to a user or an assignment whose condition fails, and none that has no condition', async () => {
  const { api, user, assignment } = await annAsBuyer();
  for (const [path, change, operations, noun] of [
    [assignment, { validTo: '2099-01-01' }, [END], 'Assignment'],
    [user, { userLevel: 100 }, [ACTIVATE, PUT_ON_LEAVE, DEACTIVATE], 'User'],
  ] as const) {
    const read = await api.get(path);
    const stale = read.headers.get('etag')!;
    expect(await statusWith(api, path, stale)).toBe(304);
    const { headers, position } = await api.put(path, change, { 'if-match': stale });
    const etag = headers.get('etag')!;
    expect([await statusWith(api, path, stale), await statusWith(api, path, etag)]).toEqual([200, 304]);

    const writes = [['PUT', path, read.body], ...operations.map((id) => ['POST', instancesOf(path, id)])];
    for (const [method, route, body] of writes) {
      expectRefusal(await api.send(method, route, body, { 'if-match': stale }), 412, 900126, noun);
      expectRefusal(await api.send(method, route, body, { 'if-none-match': etag }), 412, 900016);
    }
    expect(await positionOf(api)).toBe(position);
    await run(api, path, operations.at(-1)!);
  }
});

it("shows an assignment again when its user's change alters it, which stops no write to it", async () => {
  const { api, user, assignment } = await annAsBuyer();
  const first = await tagOf(api, assignment);
  for (const change of [{ authentication: { username: 'anne' } }, { userLevel: 100 }]) {
    const before = await tagOf(api, assignment);
    await api.ok('PUT', user, change);
    expect(await statusWith(api, assignment, before)).toBe(200);
  }
  expect((await api.put(assignment, { comment: 'Noted' }, { 'if-match': first })).status).toBe(200);
});

it('keeps a tag while time passes, and does not call an assignment that has expired unchanged', async () => {
  const { api, assignment } = await annAsBuyer({ validTo: new Date(Date.now() + 600_000) });
  const etag = await tagOf(api, assignment);
  expect(await statusWith(api, assignment, etag)).toBe(304);
  clock.pass(15);
  const { headers, body } = await api.get(assignment, { 'if-none-match': etag });
  expect([headers.get('etag'), body.userAssignment.isInForce]).toEqual([etag, false]);
});

it('neither shows nor tests a tag without access:read, so that none confirms a guess', async () => {
  const { api, user, assignment } = await annAsBuyer();
  const writer = (await server.as('writer')).in(api.company!);
  const created = await writer.post(USERS, { name: 'Example', authentication: { username: 'bo' } });
  expect([created.status, created.headers.get('etag')]).toEqual([201, null]);
  for (const path of [user, assignment]) {
    const { status, headers } = await writer.put(path, {});
    expect([status, headers.get('etag')]).toEqual([200, null]);
    for (const tag of [await tagOf(api, path), '"wrong"']) {
      for (const header of ['if-match', 'if-none-match']) {
        expect((await writer.put(path, {}, { [header]: tag })).status).toBe(403);
      }
    }
  }
});

it("has the client send back what it read only if nobody's change is undone", async () => {
  const { api, roleId, userId, id } = await annAsBuyer();
  const client = server.instance.client(api.company);
  const stale = { status: 412, errorMessageId: 900126 };
  const [assignment, template] = [await client.assignment(roleId, id), await client.roleTemplate(roleId)];
  const users = [await client.user(userId), (await client.userNamed('ann'))!];
  const [listed] = (await client.users()).items;

  await client.updateAssignment(roleId, id, { ...assignment, validTo: '2099-01-01' });
  await expect(client.updateAssignment(roleId, id, assignment)).rejects.toMatchObject(stale);
  await client.updateRoleTemplate(roleId, { ...template, name: 'Seller' });
  await expect(client.updateRoleTemplate(roleId, template)).rejects.toMatchObject(stale);
  await client.updateUser(userId, { ...users[0], userLevel: 100 });
  for (const user of users) await expect(client.updateUser(userId, user)).rejects.toMatchObject(stale);
  await expect(client.updateUser(userId, listed)).rejects.toThrow('no etag');
  expect(await can(api, 'ann', 'order:place')).toBe(false);
});
