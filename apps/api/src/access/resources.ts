import { TemplateStatus, type Assignment, type User, type Version } from '#catalog';
import { DOMAINS, type Role, type UserAssignment, type UserDetails } from '#contract';
import type { JudgedAssignment } from '#read-model';
import type { Call } from '../http/index.js';

const roleLink = (call: Call, roleId: number): string => call.link(`/system/roles/${roleId}`);

export const assignmentLink = (call: Call, { roleId, id }: Assignment): string =>
  call.link(`/system/roles/${roleId}/user-assignments/${id}`);

export function roleResource(
  call: Call,
  roleId: number,
  { name, description, type, requiredUserLevel }: Version,
): Role {
  return {
    roleId,
    status: TemplateStatus.Active,
    statusDescription: call.describe(DOMAINS.Role.Status, TemplateStatus.Active),
    name,
    description,
    type,
    typeDescription: call.describe(DOMAINS.Role.Type, type),
    requiredUserLevel,
    requiredUserLevelDescription: call.describe(DOMAINS.Role.RequiredUserLevel, requiredUserLevel),
    roleLink: roleLink(call, roleId),
  };
}

export function userResource(call: Call, user: User): UserDetails {
  const { id, status, firstName, name, userLevel, username, email, mobilePhone } = user;
  return {
    userId: id,
    status,
    statusDescription: call.describe(DOMAINS.User.Status, status),
    firstName,
    name,
    userLevel,
    userLevelDescription: call.describe(DOMAINS.User.UserLevel, userLevel),
    authentication: { username, oneTimePassword: { email, mobilePhone } },
    userLink: call.userLink(id),
  };
}

export function assignmentResource(call: Call, assignment: JudgedAssignment): UserAssignment {
  const { id, status, validFrom, validTo, comment, userId, username, roleId, roleName, notInForceBecause } = assignment;
  return {
    userAssignmentId: id,
    status,
    statusDescription: call.describe(DOMAINS.UserAssignment.Status, status),
    validFrom,
    validTo,
    comment,
    user: { userId, username, userLink: call.userLink(userId) },
    role: { roleId, name: roleName, roleLink: roleName && roleLink(call, roleId) },
    isInForce: notInForceBecause === null,
    notInForceBecause,
    userAssignmentLink: assignmentLink(call, assignment),
  };
}

/** A new assignment, for a caller without access:read. Whether it is in force would tell of the user's status. */
export function sentPartOf(assignment: UserAssignment, { isFirstAnswer }: { isFirstAnswer: boolean }): object {
  const { isInForce, notInForceBecause, user, ...sent } = assignment;
  return {
    ...(isFirstAnswer ? sent : assignmentIdOf(assignment)),
    user: { userId: user.userId, userLink: user.userLink },
  };
}

export const assignmentIdOf = ({ userAssignmentId, role, userAssignmentLink }: UserAssignment): object => ({
  userAssignmentId,
  role,
  userAssignmentLink,
});
