// What the impact and the violations should be, worked out from the API's plain lists alone.
import { ASSIGNMENTS, GRANTS, ROLES } from '../../support/access.js';
import type { Api } from '../../support/api.js';

export interface Observed {
  grants: { user; duty; permission }[];
  violations: string[];
}

export const keyOf = ({ user, duties, roles }) =>
  [user.userId, ...duties.map(({ dutyId }) => dutyId), ...roles.map((role) => role.userAssignmentId)].join();

export async function observe(api: Api): Promise<Observed> {
  return {
    grants: await api.all(GRANTS),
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

function beyond(side: Observed, other: Observed, userId: number) {
  const [own, others] = [side, other].map(({ grants }) => grants.filter(({ user }) => user.userId === userId));
  const duties = own.map(({ duty }) => duty).filter(({ dutyId }) => !others.some(({ duty }) => duty.dutyId === dutyId));
  const permissions = own
    .map(({ permission }) => permission)
    .filter((one) => one && !others.some(({ permission }) => permission === one));
  return {
    duties: [...new Map(duties.map((duty) => [duty.dutyId, duty])).values()].sort((a, b) => a.dutyId - b.dutyId),
    permissions: [...new Set(permissions)].sort(),
  };
}

export function differenceBetween(before: Observed, after: Observed) {
  const people = new Map([...before.grants, ...after.grants].map(({ user }) => [user.userId, user]));
  const all = [...people.values()]
    .sort((a, b) => a.userId - b.userId)
    .map((user) => {
      const [gained, lost] = [beyond(after, before, user.userId), beyond(before, after, user.userId)];
      return {
        ...user,
        ...{ gainedDuties: gained.duties, gainedDutyCount: gained.duties.length },
        ...{ lostDuties: lost.duties, lostDutyCount: lost.duties.length },
        ...{ gainedPermissions: gained.permissions, gainedPermissionCount: gained.permissions.length },
        ...{ lostPermissions: lost.permissions, lostPermissionCount: lost.permissions.length },
      };
    });
  const gains = (user) => user.gainedDutyCount + user.gainedPermissionCount > 0;
  const loses = (user) => user.lostDutyCount + user.lostPermissionCount > 0;
  const users = all.filter((user) => gains(user) || loses(user));
  const violations = after.violations.filter((key) => !before.violations.includes(key));
  return {
    ...{
      usersGaining: all.filter(gains).length,
      usersLosing: all.filter(loses).length,
      usersAffected: users.length,
      users,
    },
    ...{ newViolations: violations.length, violations },
  };
}
