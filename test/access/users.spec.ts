import {
  ACTIVATE,
  assign,
  ASSIGNMENTS,
  assignmentsOf,
  can,
  createRole,
  createUser,
  DEACTIVATE,
  instancesOf,
  PUT_ON_LEAVE,
  run,
  USERS,
} from '../support/access.js';
import { startInstance } from '../support/instance.js';
import { expectRefusal, positionOf, queryOf, xmlLeaves } from '../support/replies.js';
import { ALL_PERMISSIONS, clientsFile, TEMPLATES, useServer } from '../support/server.js';

const ANN = {
  firstName: 'Åse',
  name: 'Example <b>',
  authentication: { username: 'ann', oneTimePassword: { email: 'ann@example.com', mobilePhone: '+47 000' } },
};

const server = useServer({
  companies: 10,
  clients: [
    { clientId: 'portal', permissions: ['templates:read'] },
    { clientId: 'writer', permissions: ['access:write'] },
    { clientId: 'high', userId: 1_000_001 },
  ],
});

it('is created, read and changed, and takes its own answer back in JSON and XML', async () => {
  const api = server.emptyCompany();
  const created = await api.post(USERS, { user: ANN });
  const userLink = `${api.url}${USERS}/1000000?$db=${api.company}`;
  const user = { userId: 1000000, status: 4, userLevel: 200, ...ANN, userLink };
  expect([created.status, created.headers.get('location'), created.body]).toEqual([201, userLink, { user }]);

  const xml = (await api.get(`${userLink}&$format=xml&$showDomainDescriptions=true`)).text;
  expect(xmlLeaves(xml)).toEqual(expect.arrayContaining(['User/Name=Example <b>', 'User/StatusDescription=Active']));
  for (const body of [{ user }, xml]) expect(await api.ok('PUT', userLink, body)).toEqual({ user });
  expect(await positionOf(api)).toBe(1);

  const changed = await api.ok('PUT', userLink, {
    userLevel: 300,
    authentication: { oneTimePassword: { mobilePhone: null } },
  });
  expect(changed.user).toMatchObject({
    userLevel: 300,
    authentication: { username: 'ann', oneTimePassword: { email: 'ann@example.com', mobilePhone: null } },
  });
  expect((await api.all(`${USERS}/1000000/history`))[1]).toMatchObject({
    type: 'UserUpdated',
    changedBy: { userId: 100000 },
    differences: [
      { field: 'userLevel', from: 200, to: 300 },
      { field: 'mobilePhone', from: '+47 000', to: null },
    ],
  });
});

it('refuses what it cannot use, and writes nothing', async () => {
  const api = server.emptyCompany();
  const path = `${USERS}/${await createUser(api, 'ann')}`;

  expectRefusal(await api.post(USERS, { name: 'Example' }), 400, 900172);
  expectRefusal(await api.post(USERS, { name: 'Example', username: 'bo' }), 400, 900048, 'authentication');
  expectRefusal(await api.post(USERS, { name: 'Other', authentication: { username: ' ANN ' } }), 400, 900173);
  expectRefusal(await api.put(path, { status: 9 }), 400, 900175, 'api-operations');
  expectRefusal(await api.put(path, { userLevel: null }), 400, 900050);
  expectRefusal(await api.put(`${USERS}/100000`, { name: 'An author' }), 404, 900116);
  expectRefusal(await api.post(instancesOf(path, 100121)), 404, 900018);
  expectRefusal(await api.post(instancesOf(path, DEACTIVATE), { parameters: { date: '2100-01-01' } }), 400, 900048);
  expect(await positionOf(api)).toBe(1);
});

it('is found by a search, on every page of it', async () => {
  const api = server.emptyCompany();
  await api.ok('POST', USERS, ANN);
  await createUser(api, 'bo', { name: 'Other' });
  await createUser(api, 'cy_1', { firstName: 'Åsen' });
  await createUser(api, 'di', { name: 'Other' });
  const usernames = (users) => users.map(({ authentication }) => authentication.username);

  for (const [search, expected] of Object.entries({
    åse: ['ann', 'cy_1'],
    'example ÅSEN': ['cy_1'],
    '@example.': ['ann'],
    _: ['cy_1'],
    '%': [],
  })) {
    expect([search, usernames(await api.all(USERS + queryOf({ search })))]).toEqual([search, expected]);
  }
  const { paging } = await api.ok('GET', USERS + queryOf({ search: 'åse', $top: 1 }));
  expect(usernames((await api.ok('GET', `${USERS}?$top=5&$pageKey=${paging.nextPageKey}`)).users)).toEqual(['cy_1']);
  expect(usernames(await api.all(`${USERS}?$filter=Name eq 'other'&$orderby=Username desc`))).toEqual(['di', 'bo']);
});

it('serves a connector: quoted ids, $expand beside $select, and operations with no body', async () => {
  const api = server.emptyCompany();
  const { roleId } = await createRole(api, 'Buyer', ['order:place']);
  const { userId } = (
    await api.ok('POST', USERS, {
      user: { name: 'Example', authentication: { oneTimePassword: { email: 'ann@example.com' } } },
    })
  ).user;
  const { userAssignmentId } = await assign(api, `${userId}` as never, roleId);

  const { users } = await api.ok('GET', `${USERS}?$expand=PagingDetails,Authentication&$select=userId,status`);
  const authentication = {
    username: 'ann@example.com',
    oneTimePassword: { email: 'ann@example.com', mobilePhone: null },
  };
  expect(users).toEqual([{ userId, status: 4, authentication }]);
  expect(await api.ok('GET', `${USERS}/${userId}?$select=status`)).toEqual({ user: { status: 4 } });

  const ending = instancesOf(`${assignmentsOf(roleId)}/${userAssignmentId}`, 100121);
  for (const type of ['application/x-www-form-urlencoded', 'application/json', 'text/plain']) {
    expect((await api.post(ending, '', { 'content-type': type })).status).toBe(200);
  }
  expect(await api.all(`${ASSIGNMENTS}?$filter=UserId eq ${userId}`)).toEqual([]);
});

it('is suspended by leave, and starts with nothing after a deactivation', async () => {
  const api = server.emptyCompany();
  const { roleId } = await createRole(api, 'Buyer', ['order:place']);
  const userId = await createUser(api, 'ann');
  const path = `${USERS}/${userId}`;
  await assign(api, userId, roleId);
  const after = async (operation: number) => {
    const { operationInstance } = await run(api, path, operation);
    const position = await positionOf(api);
    expect(operationInstance).toMatchObject({
      status: 9,
      createdBy: { userId: 100000 },
      apiOperation: { apiOperationId: operation },
      objectReference: { objectId: userId, objectType: 'user' },
    });
    expect((await api.post(instancesOf(path, operation))).position).toBe(position);
    return [(await api.ok('GET', path)).user.status, await can(api, 'ann', 'order:place')];
  };

  expect(await after(PUT_ON_LEAVE)).toEqual([7, false]);
  expect(await after(ACTIVATE)).toEqual([4, true]);
  expect(await after(DEACTIVATE)).toEqual([9, false]);
  expect(await after(ACTIVATE)).toEqual([4, false]);
  expect(await api.all(`${path}/api-operations`)).toHaveLength(3);
});

it("needs access:read, where an author's name does not", async () => {
  const api = server.emptyCompany();
  const portal = (await server.as('portal')).in(api.company!);
  expectRefusal(await portal.get(`${USERS}/${await createUser(api, 'ann')}`), 403, 900022, 'access:read');
  expect(Object.keys((await portal.ok('GET', `${USERS}/100000`)).user)).toEqual(['userId', 'name', 'userLink']);
});

it('cannot be read through a write that changes nothing', async () => {
  const api = server.emptyCompany();
  const [{ roleId }, { user }] = [await createRole(api, 'Buyer', []), await api.ok('POST', USERS, ANN)];
  await assign(api, user.userId, roleId, { comment: 'Private' });

  const writer = (await server.as('writer')).in(api.company!);
  expect(await writer.ok('PUT', user.userLink, {})).toEqual({
    user: { userId: user.userId, name: null, userLink: user.userLink },
  });
  expect(JSON.stringify(await assign(writer, user.userId, roleId))).not.toMatch(/"ann"|Private/);
});

it("never gets the id of a client, or of an imported version's author", async () => {
  const api = server.emptyCompany();
  const roleTemplates = [{ name: 'Buyer', authors: [{ userId: 1_000_002, name: 'Elsewhere' }] }];
  await api.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 2, roleTemplates } });
  expect([await createUser(api, 'ann'), await createUser(api, 'bo')]).toEqual([1_000_000, 1_000_003]);
});

it("never gets a removed client's id, and is not written for by a client that is given theirs", async () => {
  const instance = await startInstance({ ROLEBOOK_CLIENTS_FILE: '' });
  const restartWith = async (userId: number) => {
    const client = { clientId: 'late', secret: 'a secret', userId, companies: ['DEV'], permissions: ALL_PERMISSIONS };
    Object.assign(instance.env, clientsFile([client]));
    await instance.stop();
    return (await instance.start()).api.logIn('late', 'a secret');
  };
  await createUser(instance.api, 'ann');

  expectRefusal(await (await restartWith(1_000_000)).post(TEMPLATES, { name: 'Buyer' }), 403, 900176);
  await (await restartWith(1_000_001)).createTemplate('Buyer');
  expect(await createUser(await restartWith(7), 'bo')).toBe(1_000_002);
}, 60_000);
