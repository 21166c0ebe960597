import { deploying, exported, idsOf, importing, shipper } from '../repository/shipping.js';
import {
  assign,
  assignmentsOf,
  COPY,
  createRole,
  createUser,
  deployAll,
  END,
  instancesOf,
  PUT_ON_LEAVE,
  run,
  setConflicts,
  USERS,
  VIOLATIONS,
} from '../support/access.js';
import type { Api } from '../support/api.js';
import { expectRefusal, queryOf } from '../support/replies.js';
import { DUTIES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';

const server = useServer({ companies: 30 });
const ship = shipper(() => server.instance);

/** Two deployed roles, Order and Pay, each with the duty of its name, and a user. */
async function company({ conflict = true } = {}) {
  const api = server.emptyCompany();
  const [order, pay] = [await createRole(api, 'Order', ['order:place']), await createRole(api, 'Pay', ['order:pay'])];
  if (conflict) {
    await setConflicts(api, order.dutyId, [pay.dutyId]);
    await deployAll(api);
  }
  return { api, order, pay, ann: await createUser(api, 'ann') };
}

const assigning = (api: Api, userId, { roleId }, fields = {}) =>
  api.post(assignmentsOf(roleId), { user: { userId }, ...fields });
const pathOf = ({ role, userAssignmentId }) => `${assignmentsOf(role.roleId)}/${userAssignmentId}`;
const reasons = async (api: Api) => (await api.all(VIOLATIONS)).map(({ exceptionReason }) => exceptionReason);

describe('conflictsWith', () => {
  it('is part of the version, and shown by name', async () => {
    const { api, order, pay } = await company({ conflict: false });
    const { duty } = await setConflicts(api, order.dutyId, [pay.dutyId, pay.dutyId]);
    expect(duty).toMatchObject({ conflictsWith: [pay.dutyId], repository: { isChanged: true } });
    expect(await api.all(`${REPOSITORY}/changes`)).toMatchObject([
      { differences: [{ field: 'conflictsWith', from: [], to: [pay.dutyId], toNames: ['Pay'] }] },
    ]);
  });

  it('names only other duties that exist, and keeps those from being deleted', async () => {
    const api = server.emptyCompany();
    const [one, other] = [await api.createDuty('One'), await api.createDuty('Other')];
    expectRefusal(await api.put(`${DUTIES}/${one}`, { conflictsWith: [one] }), 400, 900250, 'One');
    expect((await api.put(`${DUTIES}/${one}`, { conflictsWith: [7] })).body.message).toMatch(/conflictsWith.*7/);
    expect((await api.put(`${DUTIES}/${one}`, { conflictsWith: [...Array(1001).keys()] })).status).toBe(400);

    await setConflicts(api, one, [other]);
    await deployAll(api);
    await setConflicts(api, one, []);
    expectRefusal(await api.delete(`${DUTIES}/${other}`), 409, 900252, /Other.*One/);
    await deployAll(api);
    await api.ok('DELETE', `${DUTIES}/${other}`);
  });

  it('takes the duties that it names along into a commit, and theirs', async () => {
    const api = server.emptyCompany();
    const ids = [await api.createDuty('A'), await api.createDuty('B'), await api.createDuty('C')];
    await setConflicts(api, ids[0], [ids[1]]);
    await setConflicts(api, ids[1], [ids[2], ids[0]]);
    const roleTemplateIds = [await api.createTemplate('Role', {}, [ids[0]])];
    const { commit } = await api.ok('POST', `${REPOSITORY}/commits`, { message: 'Some', roleTemplateIds });
    expect(commit.takenAlong.map(({ name }) => name)).toEqual(['A', 'B', 'C']);
  });

  it('travels by name, whichever duty comes first and whatever ids the target has', async () => {
    const [{ api: dev, order, pay }, prod] = [await company(), server.emptyCompany()];
    await prod.createDuty('Local');
    await setConflicts(dev, pay.dutyId, [order.dutyId]);
    await dev.commit();
    await ship(dev, prod);
    expect((await prod.all(DUTIES)).map(({ name, conflictsWith }) => [name, conflictsWith])).toEqual([
      ['Local', []],
      ['Order', [100002]],
      ['Pay', [100001]],
    ]);
    expect((await exported(dev)).duties).toMatchObject([{ conflictsWith: ['Pay'] }, { conflictsWith: ['Order'] }]);
    expect((await ship(dev, prod)).objectChanges).toEqual([]);
  });

  it('cannot be dropped by a bundle that leaves it out', async () => {
    const api = server.emptyCompany();
    const [one, other] = [await api.createDuty('One'), await api.createDuty('Other')];
    await setConflicts(api, one, [other]);
    await deployAll(api);
    const silent = await importing(api, { formatVersion: 2, duties: [{ name: 'One' }], roleTemplates: [] });
    expect(silent.body.innerErrors).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('conflictsWith') }),
    );
  });
});

describe('a template cannot hold both', () => {
  it('by an edit of either', async () => {
    const { api, order, pay } = await company();
    const both = [order.dutyId, pay.dutyId];
    expectRefusal(await api.post(TEMPLATES, { name: 'Both', dutyIds: both }), 409, 900251, /Both.*Order and Pay/);
    // The conflict is written on Order alone, and binds both ways.
    expectRefusal(await api.post(`${TEMPLATES}/${order.roleId}/duties`, { dutyId: pay.dutyId }), 409, 900251);
    expectRefusal(await api.post(`${TEMPLATES}/${pay.roleId}/duties`, { dutyId: order.dutyId }), 409, 900251);
    expectRefusal(await api.put(`${TEMPLATES}/${pay.roleId}`, { dutyIds: both }), 409, 900251);

    const extra = await api.createDuty('Extra');
    await api.edit(pay.roleId, { dutyIds: [pay.dutyId, extra] });
    expectRefusal(await api.put(`${DUTIES}/${extra}`, { conflictsWith: [pay.dutyId] }), 409, 900251);
    await api.ok('POST', instancesOf(`${TEMPLATES}/${pay.roleId}`, COPY), { parameters: { name: 'Copy' } });
  });

  it('by committing half of a change, or by going back', async () => {
    const { api, order, pay } = await company();
    await setConflicts(api, order.dutyId, []);
    await api.edit(order.roleId, { dutyIds: [order.dutyId, pay.dutyId] });
    const half = { message: 'Half', roleTemplateIds: [order.roleId] };
    expectRefusal(await api.post(`${REPOSITORY}/commits`, half), 409, 900251);
    expectRefusal(await api.post(`${DUTIES}/${order.dutyId}/discard`), 409, 900251);

    const together = await api.commit();
    await api.edit(order.roleId, { dutyIds: [order.dutyId] });
    const apart = await api.commit();
    await setConflicts(api, pay.dutyId, [order.dutyId]);
    await api.commit();
    expectRefusal(await api.post(`${TEMPLATES}/${order.roleId}/restore`, { commitId: together }), 409, 900251);
    const reverted = await api.post(`${REPOSITORY}/commits/${apart}/revert`);
    expect(reverted.body.innerErrors).toMatchObject([{ errorMessage: { errorMessageId: 900251 } }]);
  });

  it('by an import, even a forced one', async () => {
    const { api } = await company();
    const conflictsOf = async (lists) =>
      idsOf(
        (await importing(api, { formatVersion: 2, ...lists }, { force: true, dryRun: true })).body.import.conflicts,
      );
    expect(await conflictsOf({ roleTemplates: [{ name: 'Both', duties: ['Order', 'Pay'] }] })).toEqual([900251]);
    const duties = [{ name: 'A' }, { name: 'B', conflictsWith: ['A'] }];
    expect(await conflictsOf({ duties, roleTemplates: [{ name: 'Both', duties: ['A', 'B'] }] })).toEqual([900251]);
    expect(await conflictsOf({ duties: [{ name: 'C', conflictsWith: ['C', 'D'] }], roleTemplates: [] })).toEqual([
      900142, 900250,
    ]);
  });
});

describe('an assignment', () => {
  it('that would give both is refused, naming the duties and roles, whichever comes first', async () => {
    const { api, order, pay, ann } = await company();
    const bob = await createUser(api, 'bob');
    await assign(api, ann, order.roleId);
    await assign(api, bob, pay.roleId);
    expectRefusal(
      await assigning(api, ann, pay),
      409,
      900253,
      'duty Pay through role Pay and duty Order through role Order',
    );
    expectRefusal(await assigning(api, bob, order, { exceptionReason: ' ' }), 409, 900253);
    expect(await api.all(VIOLATIONS)).toEqual([]);
  });

  it('counts where dates overlap, in force or not, until it has ended', async () => {
    const { api, order, pay, ann } = await company();
    const later = await assign(api, ann, order.roleId, { validFrom: '2090-01-01', validTo: '2090-12-31' });
    await run(api, `${USERS}/${ann}`, PUT_ON_LEAVE);
    expectRefusal(await assigning(api, ann, pay, { validTo: '2090-01-01' }), 409, 900253);

    const before = await assign(api, ann, pay.roleId, { validTo: '2089-12-31' });
    expectRefusal(await api.put(pathOf(before), { validTo: null }), 409, 900253);
    expectRefusal(await api.put(pathOf(later), { validFrom: '2089-12-31' }), 409, 900253);
    await run(api, pathOf(later), END);
    await api.ok('PUT', pathOf(before), { validTo: null });
  });

  it('lets only one of two at the same moment through', async () => {
    const { api, order, pay, ann } = await company();
    const replies = await Promise.all([order, pay].map((role) => assigning(api, ann, role)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
  });

  it('is accepted with a reason, which is recorded and never published', async () => {
    const { api, order, pay, ann } = await company();
    const first = await assign(api, ann, order.roleId);
    const second = await assign(api, ann, pay.roleId, { exceptionReason: 'Holiday cover' });
    expect(await api.all(VIOLATIONS)).toEqual([
      {
        user: { userId: ann, username: 'ann' },
        duties: [
          { dutyId: order.dutyId, name: 'Order' },
          { dutyId: pay.dutyId, name: 'Pay' },
        ],
        roles: [
          { roleId: order.roleId, name: 'Order', userAssignmentId: first.userAssignmentId },
          { roleId: pay.roleId, name: 'Pay', userAssignmentId: second.userAssignmentId },
        ],
        exceptionReason: 'Holiday cover',
      },
    ]);
    const [{ differences }] = await api.all(`${pathOf(second)}/history`);
    expect(differences).toContainEqual({ field: 'exceptionReason', from: null, to: 'Holiday cover' });

    const events = await api.events();
    expect(JSON.stringify(events)).not.toContain('Holiday');
    expect(events.at(-1).data.exceptions).toEqual([
      { dutyId: pay.dutyId, otherDutyId: order.dutyId, otherAssignmentId: first.userAssignmentId },
    ]);
    await run(api, pathOf(first), END);
    expect(await api.all(VIOLATIONS)).toEqual([]);
  });

  it('needs a reason again to make the violation longer, and only then', async () => {
    const { api, order, pay, ann } = await company();
    const first = await assign(api, ann, order.roleId, { validTo: '2095-12-31' });
    const second = await assign(api, ann, pay.roleId, { validTo: '2090-12-31', exceptionReason: 'Cover' });
    await api.ok('PUT', pathOf(first), { validTo: null });
    await api.ok('PUT', pathOf(second), { validTo: '2089-12-31', comment: 'Shorter' });
    expect(await reasons(api)).toEqual(['Cover']);

    const { userAssignment } = await api.ok('GET', pathOf(second));
    expectRefusal(await api.put(pathOf(second), { ...userAssignment, validTo: '2091-12-31' }), 409, 900253);
    const longer = { validTo: '2091-12-31', exceptionReason: 'Cover' };
    const { position } = await api.put(pathOf(second), longer);
    expect((await api.events()).at(-1).data).toMatchObject({ validTo: '2092-01-01T00:00:00.000Z', exceptions: [{}] });
    expect((await api.put(pathOf(second), longer)).position).toBe(position);
  });
});

describe('a deployment', () => {
  async function holdingBoth() {
    const made = await company({ conflict: false });
    const { api, ann, order, pay } = made;
    return { ...made, assignments: [await assign(api, ann, order.roleId), await assign(api, ann, pay.roleId)] };
  }

  it('of a new conflict is checked against present holders, and force sets that aside', async () => {
    const { api, order, pay, assignments } = await holdingBoth();
    await setConflicts(api, pay.dutyId, [order.dutyId]);
    const commitId = await api.commit();
    const refused = await deploying(api, commitId);
    expectRefusal(refused, 409, 900255, 'New violations: 1');
    expect(refused.body.innerErrors[0].message).toContain(
      'duty Order through role Order and duty Pay through role Pay',
    );

    expect((await deploying(api, commitId, true)).status).toBe(201);
    expect((await api.events()).at(-1).data).toMatchObject({ commitId, createsViolations: true });
    expect(await reasons(api)).toEqual([null]);
    await api.ok('PUT', pathOf(assignments[0]), { exceptionReason: 'Until the audit' });
    expect(await reasons(api)).toEqual(['Until the audit']);

    // What was there already stops nothing.
    await api.edit(order.roleId, { description: 'Orders' });
    await setConflicts(api, order.dutyId, [pay.dutyId]);
    await deployAll(api);
    expect(await reasons(api)).toEqual(['Until the audit']);
  });

  it('that gives a role a duty is not covered by an earlier exception', async () => {
    const { api, order, pay, ann } = await company();
    await assign(api, ann, order.roleId);
    await assign(api, ann, pay.roleId, { exceptionReason: 'Cover' });
    const { duty } = await api.ok('POST', DUTIES, { name: 'Refund', conflictsWith: [order.dutyId] });
    await api.edit(pay.roleId, { dutyIds: [pay.dutyId, duty.dutyId] });
    const commitId = await api.commit();
    expectRefusal(await deploying(api, commitId), 409, 900255);
    await deploying(api, commitId, true);
    expect(await reasons(api)).toEqual(['Cover', null]);

    const found = async ($filter) => (await api.all(VIOLATIONS + queryOf({ $filter }))).length;
    const filters = [
      `DutyId eq ${duty.dutyId}`,
      `RoleId eq ${pay.roleId}`,
      'ExceptionReason eq null',
      "Username eq 'bob'",
    ];
    expect(await Promise.all(filters.map(found))).toEqual([1, 2, 1, 0]);
    const { violations, paging } = await api.ok('GET', `${VIOLATIONS}?$top=1`);
    expect([...violations, ...(await api.ok('GET', paging.nextPage)).violations]).toEqual(await api.all(VIOLATIONS));
  });

  it('that brings a violation back is covered by its exception only for the dates that were accepted', async () => {
    const { api, order, pay, ann } = await company();
    await assign(api, ann, order.roleId);
    const covering = await assign(api, ann, pay.roleId, { validTo: '2090-01-07', exceptionReason: 'One week' });
    const outAndBack = async (meanwhile) => {
      await api.edit(order.roleId, { dutyIds: [] });
      await deployAll(api);
      await api.ok('PUT', pathOf(covering), meanwhile);
      await api.edit(order.roleId, { dutyIds: [order.dutyId] });
      await deploying(api, await api.commit(), true);
      return reasons(api);
    };
    expect(await outAndBack({ validTo: '2090-01-06' })).toEqual(['One week']);
    expect(await outAndBack({ validTo: null })).toEqual([null]);
  });

  it('that brings back a deleted role counts its old assignments', async () => {
    const { api, order, pay, ann } = await company();
    await assign(api, ann, order.roleId);
    await api.ok('DELETE', `${TEMPLATES}/${order.roleId}`);
    const deletion = await deployAll(api);
    await assign(api, ann, pay.roleId);
    const { commit } = await api.ok('POST', `${REPOSITORY}/commits/${deletion}/revert`);
    expectRefusal(await deploying(api, commit.commitId), 409, 900255);
  });

  it("by promotion stops at the target's violations, and never forces the source", async () => {
    const [{ api: dev, order, pay }, prod] = [await holdingBoth(), server.emptyCompany()];
    await ship(dev, prod);
    const bob = await createUser(prod, 'bob');
    for (const { roleId } of await prod.all('/system/roles')) await assign(prod, bob, roleId);
    await setConflicts(dev, order.dutyId, [pay.dutyId]);
    await dev.commit();

    expect(idsOf((await ship(dev, prod, { dryRun: true })).conflicts)).toEqual([900256]);
    await expect(ship(dev, prod)).rejects.toMatchObject({ errorMessageId: 900143 });
    await ship(dev, prod, { stage: 'committed' });
    expect([await reasons(dev), await reasons(prod)]).toEqual([[], []]);

    await expect(ship(dev, prod, { force: true })).rejects.toMatchObject({
      name: 'SourceNotDeployed',
      errorMessageId: 900255,
      promotion: { overridden: [{ errorMessageId: 900256 }] },
    });
    expect([await reasons(dev), await reasons(prod)]).toEqual([[], [null]]);
  });
});
