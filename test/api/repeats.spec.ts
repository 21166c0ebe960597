import { ACTIVATE, assign, assignmentsOf, can, createRole, createUser, DEACTIVATE, END } from '../support/access.js';
import { instancesOf, run, USERS } from '../support/access.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { HISTORY, TEMPLATES, useServer } from '../support/server.js';

const KEY = { 'idempotency-key': 'once' };
const server = useServer({ companies: 4 });

async function annAsBuyer() {
  const api = server.emptyCompany();
  const { roleId, dutyId } = await createRole(api, 'Buyer', ['order:place']);
  const userId = await createUser(api, 'ann');
  const { userAssignmentId } = await assign(api, userId, roleId);
  return { api, roleId, dutyId, userId, userAssignmentId, user: `${USERS}/${userId}` };
}

describe('the repeat of a request that changed nothing', () => {
  it('does not give back a role that has been ended since, after a restart either', async () => {
    const { api, roleId, userId, userAssignmentId } = await annAsBuyer();
    const assigning = () => server.api.in(api.company).post(assignmentsOf(roleId), { user: { userId } }, KEY);
    expect((await assigning()).body.userAssignment).toMatchObject({ userAssignmentId, status: 4 });
    await run(api, `${assignmentsOf(roleId)}/${userAssignmentId}`, END);
    await server.instance.kill();
    await server.instance.start();

    const { status, body } = await assigning();
    expect([status, body.userAssignment]).toMatchObject([201, { userAssignmentId, status: 9 }]);
    expect(await can(server.api.in(api.company), 'ann', 'order:place')).toBe(false);
  });

  it('does not activate someone who has been deactivated since, and gets the same ids', async () => {
    const { api, user } = await annAsBuyer();
    const activating = async () => (await api.post(instancesOf(user, ACTIVATE), undefined, KEY)).body.operationInstance;
    const { operationInstanceId } = await activating();
    await run(api, user, DEACTIVATE);
    expect(await activating()).toMatchObject({ operationInstanceId });
    expect((await api.ok('GET', user)).user.status).toBe(9);
  });

  it('does not put back a duty that has been taken out since', async () => {
    const { api, roleId, dutyId } = await annAsBuyer();
    const duties = `${TEMPLATES}/${roleId}/duties`;
    await api.post(duties, { dutyId }, KEY);
    await api.ok('DELETE', `${duties}/${dutyId}`);
    expect((await api.post(duties, { dutyId }, KEY)).status).toBe(201);
    expect(await api.all(duties)).toEqual([]);
    expectRefusal(await api.put(`${TEMPLATES}/${roleId}`, { name: 'Other' }, KEY), 422, 900210);
  });
});

it('keeps the key of such a request in one event, which the history leaves out', async () => {
  const { api, user } = await annAsBuyer();
  const [position, history] = [await positionOf(api), await api.all(HISTORY)];
  for (const headers of [undefined, KEY, KEY]) await api.put(user, { userLevel: 200 }, headers);

  expect((await api.events()).slice(position)).toMatchObject([{ type: 'RequestChangedNothing', subject: 'requests' }]);
  expect(await api.all(HISTORY)).toEqual(history);
});
