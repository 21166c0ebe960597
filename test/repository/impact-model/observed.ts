// What the impact and the violations should be, worked out from the API's plain lists alone.
import { ACTIVATE, ASSIGNMENTS, GRANTS, ROLES, PUT_ON_LEAVE, run, USERS } from '../../support/access.js';
import type { Api } from '../../support/api.js';

type Grant = { user; duty; permission };

/** The only times at which the model's assignments begin or end. */
export const EDGES = ['2070-01-01T00:00:00.000Z', '2080-01-01T00:00:00.000Z'];

export interface Observed {
  /** For each period, with everyone back from leave. */
  grants: Grant[][];
  onLeave: number[];
  violations: string[];
}

export const keyOf = ({ user, duties, roles }) =>
  [user.userId, ...duties.map(({ dutyId }) => dutyId), ...roles.map((role) => role.userAssignmentId)].join();

export async function observe(api: Api): Promise<Observed> {
  const onLeave = (await api.all(`${USERS}?$filter=Status eq 7`)).map(({ userId }) => userId);
  const setAll = (operation: number) => Promise.all(onLeave.map((id) => run(api, `${USERS}/${id}`, operation)));
  await setAll(ACTIVATE);
  const grants = await Promise.all(
    [GRANTS, ...EDGES.map((edge) => `${GRANTS}?asOf=${edge}`)].map((path) => api.all(path)),
  );
  await setAll(PUT_ON_LEAVE);
  return {
    grants,
    onLeave,
    violations: violationsAmong(await api.all(ASSIGNMENTS), await dutiesOfRoles(api)),
  };
}

export async function dutiesOfRoles(api: Api) {
  const roleIds = (await api.all(ROLES)).map(({ roleId }) => roleId);
  return new Map(await Promise.all(roleIds.map(async (id) => [id, await api.all(`${ROLES}/${id}/duties`)] as const)));
}

export function violationsAmong(assignments, dutiesOf: Map<number, { dutyId; conflictsWith }[]>) {
  const held = assignments.flatMap((assignment) =>
    (dutiesOf.get(assignment.role.roleId) ?? []).map((duty) => ({ ...assignment, duty })),
  );
  const startsInTime = (a, b) => b.validTo === null || a.validFrom < b.validTo;
  const violates = (a, b) =>
    a.user.userId === b.user.userId &&
    a.duty.dutyId < b.duty.dutyId &&
    (a.duty.conflictsWith.includes(b.duty.dutyId) || b.duty.conflictsWith.includes(a.duty.dutyId)) &&
    startsInTime(a, b) &&
    startsInTime(b, a);
  return held
    .flatMap((a) =>
      held.filter((b) => violates(a, b)).map((b) => keyOf({ user: a.user, duties: [a.duty, b.duty], roles: [a, b] })),
    )
    .sort();
}

function beyond(side: Grant[], other: Grant[], userId: number) {
  const [own, others] = [side, other].map((grants) => grants.filter(({ user }) => user.userId === userId));
  const duties = own.map(({ duty }) => duty).filter(({ dutyId }) => !others.some(({ duty }) => duty.dutyId === dutyId));
  const permissions = own
    .map(({ permission }) => permission)
    .filter((one) => one && !others.some(({ permission }) => permission === one));
  return {
    duties: [...new Map(duties.map((duty) => [duty.dutyId, duty])).values()].sort((a, b) => a.dutyId - b.dutyId),
    permissions: [...new Set(permissions)].sort(),
  };
}

function periodsOf(user, before: Observed, after: Observed) {
  const periods = [];
  let last: string | undefined;
  for (const [index, from] of [null, ...EDGES].entries()) {
    const [was, is] = [before.grants[index], after.grants[index]];
    const [gained, lost] = [beyond(is, was, user.userId), beyond(was, is, user.userId)];
    const difference = {
      ...{ gainedDuties: gained.duties, gainedDutyCount: gained.duties.length },
      ...{ lostDuties: lost.duties, lostDutyCount: lost.duties.length },
      ...{ gainedPermissions: gained.permissions, gainedPermissionCount: gained.permissions.length },
      ...{ lostPermissions: lost.permissions, lostPermissionCount: lost.permissions.length },
    };
    if (JSON.stringify(difference) !== last) {
      periods.push({ ...user, from, awaits: after.onLeave.includes(user.userId) ? 'return' : null, ...difference });
    }
    periods.at(-1).until = EDGES[index] ?? null;
    last = JSON.stringify(difference);
  }
  return periods;
}

export function differenceBetween(before: Observed, after: Observed) {
  const people = new Map([...before.grants, ...after.grants].flat().map(({ user }) => [user.userId, user]));
  const all = [...people.values()]
    .sort((a, b) => a.userId - b.userId)
    .flatMap((user) => periodsOf(user, before, after));
  const gains = (user) => user.gainedDutyCount + user.gainedPermissionCount > 0;
  const loses = (user) => user.lostDutyCount + user.lostPermissionCount > 0;
  const users = all.filter((user) => gains(user) || loses(user));
  const countOf = (items) => new Set(items.map(({ userId }) => userId)).size;
  const violations = after.violations.filter((key) => !before.violations.includes(key));
  return {
    usersGaining: countOf(all.filter(gains)),
    usersLosing: countOf(all.filter(loses)),
    usersAffected: countOf(users),
    users,
    newViolations: violations.length,
    violations,
  };
}
