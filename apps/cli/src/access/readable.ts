import { ErrorId, type UserAssignment } from '#client';
import type { Wordings } from '../failure.js';
import { timeOf } from '../wording.js';
import { roleLabel, type UserAndRole } from './user-and-role.js';

export const periodOf = ({ validFrom, validTo }: UserAssignment): string =>
  `from ${timeOf(validFrom)}${validTo ? ` until ${timeOf(validTo)}` : ', with no end'}`;

export function assignmentLines(assignment: UserAssignment): string[] {
  // Any other reason shows in its dates, or makes the server refuse to assign.
  const isOnLeave = assignment.notInForceBecause === 'userNotActive';
  return [
    `  It runs ${periodOf(assignment)}.`,
    ...(isOnLeave ? ['  It grants nothing while the user is on leave.'] : []),
  ];
}

const FLAGS: Record<string, string> = {
  validFrom: '--from',
  validTo: '--until',
  comment: '--comment',
  exceptionReason: '--exception-reason',
};

/** The server's own words name ids and fields, which whoever typed the command has not seen. */
export function assignRefusals({ username, userId, role, company }: UserAndRole, held: UserAssignment[]): Wordings {
  const periodOfHeld = (id: string | undefined): string => {
    const other = held.find(({ userAssignmentId }) => userAssignmentId === Number(id));
    return other ? `: ${periodOf(other)}` : '';
  };
  return {
    [ErrorId.NotTime]: ([field, text]) =>
      `${FLAGS[field!]} is "${text}", which is no date or time. Write one such as 2099-12-31 or 2099-12-31T16:00Z`,
    [ErrorId.RoleNotFound]: () => `Role ${role.roleId} is no longer deployed in ${company}, so it cannot be assigned`,
    [ErrorId.UserBelowLevel]: ([, userLevel, , roleLevel]) =>
      `${username} has user level ${userLevel}, and ${roleLabel(role)} needs ${roleLevel}. Raise the level of user ${userId}, or choose another role`,
    [ErrorId.UserInactive]: () =>
      `${username} is inactive. To activate the user, POST to /system/users/${userId}/api-operations/100771/instances?$db=${company}`,
    [ErrorId.AssignmentOverlaps]: ([, , id]) =>
      `${username} already has ${roleLabel(role)} for part of that time${periodOfHeld(id)}. Choose dates outside that, or unassign the role first`,
    [ErrorId.AssignmentDiffers]: ([, , id, field]) =>
      `${username} already has ${roleLabel(role)}${periodOfHeld(id)}. To give another ${FLAGS[field!]}, unassign the role first`,
    [ErrorId.WouldViolate]: ([, duty, ownRole, otherDuty, otherRole]) =>
      `${username} would have duty ${duty} through role ${ownRole} and duty ${otherDuty} through role ${otherRole}, and those duties conflict. Unassign the other role, choose other dates, or give --exception-reason`,
    [ErrorId.EndsBeforeStart]: ([end, start]) =>
      `The assignment would end at ${timeOf(end!)}, which is not after its start at ${timeOf(start!)}. Give a later --until`,
  };
}
