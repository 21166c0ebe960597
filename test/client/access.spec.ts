import fc from 'fast-check';
import { createRole, createUser, deployAll } from '../support/access.js';
import { useServer } from '../support/server.js';
import { times } from '../support/times.js';

const server = useServer({ companies: 9 });

let api, client;
beforeEach(() => {
  api = server.emptyCompany();
  client = server.instance.client(api.company);
});

const ann = { type: 'user', id: 'ann' };
const valuesOf = ({ items }, field) => items.map((item) => item[field]);

async function annWith(permissions: string[]) {
  const [{ roleId }, userId] = [await createRole(api, 'Buyer', permissions), await createUser(api, 'ann')];
  return { roleId, userId, ...(await client.assign(roleId, { userId })) };
}

it('commits permissions as reviewed, and reads the role as deployed', async () => {
  const { dutyId } = await client.createDuty({ name: 'Order', permissions: ['order:read'] });
  const { roleTemplateId: roleId } = await client.createRoleTemplate({ name: 'Buyer', dutyIds: [dutyId] });
  const reviewed = { message: 'Go', reviewedAt: (await client.objectChanges()).position };
  await client.recordDeployment((await client.commitObjects(reviewed)).commitId);

  await client.updateDuty(dutyId, { permissions: ['order:write'] });
  const copy = await client.copyRoleTemplate(roleId, 'Senior buyer');
  expect(await client.roleTemplate(copy.roleTemplateId)).toMatchObject({ name: 'Senior buyer' });
  expect((await client.roles()).items).toEqual([await client.role(roleId)]);
  expect(valuesOf(await client.dutiesOfRole(roleId), 'permissions')).toEqual([['order:read']]);
  expect(valuesOf(await client.privilegesOf(dutyId), 'permission')).toEqual([{ name: 'order:read' }]);
});

it('covers a user from creation to deactivation', async () => {
  const { userId } = await annWith(['order:read']);
  await client.createUser({ name: 'Other', authentication: { oneTimePassword: { email: 'bob@example.com' } } });
  expect(await client.updateUser(userId, { firstName: 'Annie' })).toEqual(await client.user(userId));
  expect(valuesOf(await client.users({ search: 'annie' }), 'userId')).toEqual([userId]);

  const seen = [];
  for (const step of ['putUserOnLeave', 'activateUser', 'deactivateUser']) {
    await client[step](userId);
    seen.push([(await client.user(userId)).status, await client.can('ann', 'order:read')]);
  }
  expect(seen).toEqual([
    [7, false],
    [4, true],
    [9, false],
  ]);
  expect((await client.userHistory(userId)).items).toHaveLength(5);
});

it('covers an assignment from its start to its end, and lists the grants of the past', async () => {
  const permissions = times(1001, (index) => `order:read:${index}`);
  const { roleId, userAssignmentId: id, validFrom } = await annWith(permissions);
  const updated = await client.updateAssignment(roleId, id, { validTo: new Date('2099-01-01T12:00Z') });
  expect(updated.validTo).toBe('2099-01-01T12:00:00.000Z');
  expect([await client.assignment(roleId, id)]).toMatchObject((await client.assignments()).items);

  await client.endAssignment(roleId, id);
  expect((await client.assignmentsOf(roleId)).items).toEqual([]);
  expect((await client.assignmentsOf(roleId, { filter: 'Status eq 9' })).items).toHaveLength(1);
  expect((await client.assignmentHistory(roleId, id)).items).toHaveLength(3);
  expect((await client.grants()).items).toEqual([]);
  expect(valuesOf(await client.grants({ asOf: new Date(validFrom) }), 'permission')).toEqual(permissions.sort());
});

it('does not take an empty or invalid date for no end', async () => {
  const { roleId, userId, userAssignmentId } = await annWith([]);
  for (const validTo of ['', ' ', new Date('soon')]) {
    await expect(client.assign(roleId, { userId, validTo })).rejects.toThrow('validTo is empty');
    await expect(client.updateAssignment(roleId, userAssignmentId, { validTo })).rejects.toThrow('validTo is empty');
  }
});

it('finds a user or a role by its own name alone, whatever characters that has', async () => {
  const name = fc.string({ unit: fc.constantFrom(...`a*?,'"\\%&+[`), minLength: 1, maxLength: 4 });
  const names = [...new Set(fc.sample(name, { seed: 1, numRuns: 60 }))];
  const [kept, absent] = [
    [...names.slice(0, 30), 'straße', 'åse'],
    [...names.slice(30), 'strasse', ' åse', ''],
  ];
  await Promise.all(kept.flatMap((one) => [createUser(api, one), api.createTemplate(one)]));
  await deployAll(api);

  const found = async (one) => [
    (await client.userNamed(one))?.authentication.username,
    (await client.roleNamed(one))?.name,
  ];
  expect(await Promise.all(kept.map(found))).toEqual(kept.map((one) => [one, one]));
  expect((await Promise.all(absent.map(found))).flat().filter(Boolean)).toEqual([]);
  expect(await found('A\u030aSE')).toEqual(['åse', 'åse']);
});

it('tells a whole type from one resource, and refuses what is no permission', async () => {
  await annWith(['order:read', 'order:approve:urn:7']);
  const asked = ['order:read', 'order:read:8', 'order:approve:urn:7', 'order:approve', 'order:approve:urn'];
  expect(await Promise.all(asked.map((one) => client.can('ann', one)))).toEqual([true, true, true, false, false]);
  for (const text of ['order', 'order:', ':read', 'order:read:', undefined]) {
    await expect(client.can('ann', text)).rejects.toThrow('is not a permission');
  }
});

it('evaluates many, as far as the semantic goes', async () => {
  await annWith(['order:read']);
  const decide = async (names, evaluations_semantic?) => {
    const evaluations = names.map((name) => ({ action: { name } }));
    const many = { subject: ann, resource: { type: 'order', id: '1' }, evaluations, options: { evaluations_semantic } };
    return (await client.evaluateMany(many)).map(({ decision }) => decision);
  };
  expect(await decide(['read', 'pay', 'read'])).toEqual([true, false, true]);
  expect(await decide(['read', 'pay', 'read'], 'deny_on_first_deny')).toEqual([true, false]);
  expect(await decide(['pay', 'read', 'pay'], 'permit_on_first_permit')).toEqual([false, true]);
  expect(await decide(['pay', 'pay'], 'permit_on_first_permit')).toEqual([false, false]);
  expect(await decide([])).toEqual([]);
});

it('searches for resources, users and actions', async () => {
  const ids = ['7', '8'];
  await annWith(['o:w', ...ids.map((id) => `o:r:${id}`)]);
  const [action, resource] = [{ name: 'r' }, { type: 'o', id: '7' }];

  const resources = (name) => client.searchResources({ subject: ann, action: { name }, resource: { type: 'o' } });
  expect(await resources('r')).toEqual({ results: ids.map((id) => ({ type: 'o', id })), isEveryIdAllowed: false });
  expect((await resources('w')).isEveryIdAllowed).toBe(true);
  expect(await client.searchSubjects({ subject: { type: 'user' }, action, resource })).toEqual({ results: [ann] });
  expect(await client.searchActions({ subject: ann, resource })).toEqual({ results: [action, { name: 'w' }] });
});

it('has every write about people refused, as a check is, if the login has several companies and none is named', async () => {
  const unnamed = server.instance.client(undefined);
  const writes = [
    () => unnamed.createUser({ name: 'Example', authentication: { username: 'ann' } }),
    () => unnamed.updateUser(1, {}),
    () => unnamed.activateUser(1),
    () => unnamed.putUserOnLeave(1),
    () => unnamed.deactivateUser(1),
    () => unnamed.assign(1, { userId: 1 }),
    () => unnamed.updateAssignment(1, 1, {}),
    () => unnamed.endAssignment(1, 1),
  ];
  const { errorMessageId } = await unnamed.can('ann', 'order:read').catch((error) => error);
  expect(errorMessageId).toEqual(expect.any(Number));
  for (const write of writes) await expect(write()).rejects.toMatchObject({ errorMessageId });
  await expect(unnamed.users()).resolves.toMatchObject({ items: expect.any(Array) });
});
