// The rules that exist both in TypeScript and in SQL, held to the same answers.
import * as rules from '#catalog';
import {
  commit,
  create,
  deploy,
  duty,
  edit,
  editDuty,
  FIRST,
  given,
  NOW,
  SECOND,
} from '../../../test/support/given.js';
import { remove, THIRD } from '../../../test/support/given.js';
import { pendingInCommit, judgedAssignment, violationsAt } from './index.js';

const ANN = rules.FIRST_USER_ID;
const [MARCH, JUNE, SEPTEMBER] = ['03', '06', '09'].map((month) => `2026-${month}-01T00:00:00.000Z`);
const TIMES = [NOW, MARCH, JUNE, SEPTEMBER];
const PERIODS = [{}, { validTo: JUNE }, { validFrom: JUNE }, { validFrom: MARCH, validTo: SEPTEMBER }];

const ann = (catalog) => rules.createUser(catalog, { name: 'Ann', username: 'ann', userLevel: 300 }, () => false);
const assign = (roleId, period) => (catalog) => rules.assign(catalog, { roleId, userId: ANN }, period, NOW);
const end = (catalog) => rules.endAssignment(catalog, { roleId: FIRST, userAssignmentId: FIRST }, NOW);

const itemsOf = ({ sql }, { item, table, where, named }) =>
  sql.jsonRows(`SELECT ${item} FROM ${table} WHERE ${where}`, named);

describe('"in force"', () => {
  it.each(PERIODS)('gives the period %j the same status', (period) => {
    for (const ending of [[], [end]]) {
      const { catalog } = given(create('Buyer'), commit(), deploy(1), ann, assign(FIRST, period), ...ending);
      expect(TIMES.map((time) => judgedAssignment(catalog.sql, FIRST, time).status)).toEqual(
        TIMES.map((time) => rules.statusAt(catalog.people.assignment(FIRST), time)),
      );
    }
  });

  it.each([
    [{ requiredUserLevel: 300 }, null],
    [{ requiredUserLevel: 301 }, 'userBelowLevel'],
    [{ type: 2 }, 'roleForUnit'],
    [{ type: 2, requiredUserLevel: 301 }, 'roleForUnit'],
  ])('gives a role with %j the same reason', (fields, reason) => {
    const assigned = [create('Buyer'), commit(), deploy(1), ann, assign(FIRST, {})];
    const { catalog } = given(...assigned, edit(FIRST, fields), commit(), deploy(2));
    expect(judgedAssignment(catalog.sql, FIRST, NOW).notInForceBecause).toBe(reason);
    expect(rules.whyRoleGrantsNothing(rules.knownRole(catalog, FIRST), 300)).toBe(reason);
  });
});

it('finds the same violations, however two assignments lie in time', () => {
  const roles = [
    duty('Order'),
    duty('Pay'),
    create('Buyer', { dutyIds: [FIRST] }),
    create('Payer', { dutyIds: [SECOND] }),
  ];
  const force = (catalog) => rules.deploy(catalog, { commitId: 2, force: true }, { now: NOW, needsApproval: false });
  const counts = new Set();

  for (const [one, other] of PERIODS.flatMap((one) => PERIODS.map((other) => [one, other]))) {
    const assigned = [...roles, commit(), deploy(1), ann, assign(FIRST, one), assign(SECOND, other)];
    const { catalog } = given(...assigned, editDuty(SECOND, { conflictsWith: [FIRST] }), commit(), force);
    for (const time of TIMES) {
      const open = catalog.people.openAssignmentsOf(ANN, time);
      const buying = open.filter(({ roleId }) => roleId === FIRST);
      const found = [...new rules.Segregation(catalog).violations(buying, open, time)];
      expect(
        itemsOf(catalog, violationsAt(time)).map(({ roles }) => roles.map((role) => role.userAssignmentId)),
      ).toEqual(found.map(({ sides }) => sides.map((side) => side.userAssignmentId)));
      counts.add(found.length);
    }
  }
  expect(counts).toEqual(new Set([0, 1]));
});

it('finds the same versions that deploying a commit would put in force', () => {
  const deployed = [create('Buyer'), create('Seller'), create('Clerk'), commit(), deploy(1)];
  const second = [edit(FIRST, { type: 2 }), edit(SECOND, { type: 2 }), commit()];
  const { catalog } = given(...deployed, ...second, edit(FIRST, { type: 1 }), remove(THIRD), commit());
  const idsOf = (objects) => objects.map(({ id }) => id).sort();

  for (const [commitId, ids] of [
    [1, []],
    [2, [FIRST, SECOND]],
    [3, [SECOND, THIRD]],
  ]) {
    expect(idsOf(itemsOf(catalog, pendingInCommit(commitId, 1)))).toEqual(ids);
    expect(idsOf(rules.pendingAsOf(catalog, commitId).map(({ object }) => object))).toEqual(ids);
  }
});
