import { setTimeout as sleep } from 'node:timers/promises';
import {
  assign,
  ASSIGNMENTS,
  assignmentsOf,
  can,
  createRole,
  createUser,
  deployAll,
  END,
  run,
  USERS,
} from '../support/access.js';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, positionOf, queryOf } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();

describeOnEachLog('assignments', (log) => {
  const server = useServer({ log, companies: 7, env: { ROLEBOOK_TIME_ZONE: 'europe/oslo' } });

  async function annAndBuyer() {
    const api = server.emptyCompany();
    const [{ roleId }, userId] = [await createRole(api, 'Buyer', ['order:place']), await createUser(api, 'ann')];
    return { api, roleId, userId, first: `${assignmentsOf(roleId)}/100000` };
  }

  it('begin at the time of their event, and take their own answer back in JSON and XML', async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    const { status, headers, body, position } = await api.post(assignmentsOf(roleId), {
      user: { userId },
      validFrom: '2001-01-01',
    });
    expect([status, headers.get('location')]).toEqual([201, body.userAssignment.userAssignmentLink]);
    expect(body.userAssignment).toMatchObject({
      userAssignmentId: 100000,
      status: 4,
      validFrom: (await api.events()).at(-1).time,
      validTo: null,
      comment: null,
      user: { userId, username: 'ann' },
      role: { roleId, name: 'Buyer' },
      isInForce: true,
      notInForceBecause: null,
    });

    for (const echo of [body, (await api.get(`${first}?$format=xml`)).text])
      expect(await api.ok('PUT', first, echo)).toEqual(body);
    expect(await assign(api, userId, roleId)).toEqual(body.userAssignment);
    for (const [field, value] of Object.entries({
      validTo: inDays(3),
      validFrom: inDays(3),
      comment: 'New',
      exceptionReason: 'Why',
    }))
      expectRefusal(await api.post(assignmentsOf(roleId), { user: { userId }, [field]: value }), 409, 900570, field);
    expect(await positionOf(api)).toBe(position);
  });

  it("read dates in the service's time zone, with validTo as the last valid day", async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    expect(await assign(api, userId, roleId, { validFrom: '2099-01-10', validTo: '2099-07-10' })).toMatchObject({
      status: 3,
      validFrom: '2099-01-09T23:00:00.000Z',
      validTo: '2099-07-10T22:00:00.000Z',
      notInForceBecause: 'notYetActive',
    });
    await api.ok('PUT', first, { validTo: null, comment: 'For good' });
    expect((await api.all(`${first}/history`))[1].differences).toEqual([
      { field: 'validTo', from: '2099-07-10T22:00:00.000Z', to: null },
      { field: 'comment', from: null, to: 'For good' },
    ]);
  });

  it('are refused with the cause, and nothing is written', async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    const high = await createRole(api, 'Owner', [], { requiredUserLevel: 500 });
    await assign(api, userId, roleId, { validTo: inDays(5) });
    const [path, position] = [assignmentsOf(roleId), await positionOf(api)];

    expectRefusal(
      await api.post(assignmentsOf(high.roleId), { user: { userId } }),
      403,
      900180,
      /level 200 .* level 500/,
    );
    expectRefusal(await api.post(path, { user: { userId } }), 409, 900183, 'assignment 100000');
    expectRefusal(await api.post(path, { user: { userId: 100000 } }), 400, 900104);
    expectRefusal(await api.post(path, { user: { username: 'ann' } }), 400, 900100, 'user.userId');
    expectRefusal(await api.post(path, {}), 400, 900100, 'user');
    expectRefusal(await api.post(path, { user: null }), 400, 900052, 'user');
    expectRefusal(await api.post(path, { user: { userId }, role: { roleId: high.roleId } }), 400, 900185);
    expectRefusal(await api.post(path, { user: { userId }, validTo: '31.12.2099' }), 400, 900007, 'validTo');
    expectRefusal(await api.put(first, { validTo: '2099-10-25T02:30' }), 400, 900019, 'Europe/Oslo');
    expectRefusal(await api.get(`${ASSIGNMENTS}?userId=${userId}`), 400, 900067, '$filter');
    expectRefusal(await api.put(first, { status: 9 }), 400, 900175);
    expectRefusal(await api.put(`${assignmentsOf(high.roleId)}/100000`, {}), 404, 900171);
    expect(await positionOf(api)).toBe(position);
  });

  it('expire by themselves, with no event', async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    const validTo = Date.now() + 1500;
    await assign(api, userId, roleId, { validTo: new Date(validTo).toISOString() });
    const position = await positionOf(api);

    await sleep(validTo - Date.now() + 2);
    expect(await can(api, 'ann', 'order:place')).toBe(false);
    expect((await api.ok('GET', first)).userAssignment).toMatchObject({ status: 9, notInForceBecause: 'ended' });
    expectRefusal(await api.put(first, { validTo: null }), 409, 900184);
    expect(await positionOf(api)).toBe(position);
  });

  it('outlast a demotion and the deletion of their role, and a rollback gives the access back', async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    await assign(api, userId, roleId);
    const standing = async () => [
      (await api.all(assignmentsOf(roleId)))[0].notInForceBecause,
      await can(api, 'ann', 'order:place'),
    ];

    await api.ok('PUT', `${USERS}/${userId}`, { userLevel: 199 });
    expect(await standing()).toEqual(['userBelowLevel', false]);
    await api.ok('PUT', `${USERS}/${userId}`, { userLevel: 200 });

    await api.ok('DELETE', `${TEMPLATES}/${roleId}`);
    expect(await standing()).toEqual([null, true]);
    const deletion = await deployAll(api);
    expect(await standing()).toEqual(['roleNotDeployed', false]);
    expect((await api.ok('GET', first)).userAssignment.role).toEqual({ roleId, name: null, roleLink: null });

    const { commit } = await api.ok('POST', `/system/repository/commits/${deletion}/revert`);
    await api.ok('POST', '/system/repository/deployments', { commitId: commit.commitId });
    expect(await standing()).toEqual([null, true]);
  });

  it('are listed without the ended ones, unless the filter names Status', async () => {
    const { api, roleId, userId, first } = await annAndBuyer();
    await assign(api, userId, roleId, { comment: 'ended' });
    await run(api, first, END);
    await assign(api, userId, roleId, { comment: 'soon', validTo: inDays(29.9) });
    await assign(api, userId, roleId, { comment: 'coming', validFrom: inDays(40) });
    await assign(api, await createUser(api, 'bo'), roleId, { comment: 'later', validTo: inDays(30.1) });
    const comments = async (query: object) =>
      (await api.all(ASSIGNMENTS + queryOf({ ...query }))).map(({ comment }) => comment);

    expect(await comments({ $orderby: 'ValidTo' })).toEqual(['soon', 'later', 'coming']);
    for (const [$filter, expected] of Object.entries({
      [`UserId eq ${userId}`]: ['soon', 'coming'],
      "Comment eq 'Status' or Comment eq 'ended'": [],
      'status eq 9': ['ended'],
      "Status in (3, 4, 9) and Username eq 'ANN'": ['ended', 'soon', 'coming'],
      InForce: ['soon', 'later'],
      'InForce eq false': ['coming'],
      ExpiringSoon: ['soon'],
    })) {
      expect([$filter, await comments({ $filter })]).toEqual([$filter, expected]);
    }
  });

  it('are made once by 20 requests at the same time', async () => {
    const { api, roleId, userId } = await annAndBuyer();
    const made = await Promise.all(times(20, () => assign(api, userId, roleId)));
    expect([...new Set(made.map(({ userAssignmentId }) => userAssignmentId))]).toEqual([100000]);
  });
});
