import type { Catalog } from '../catalog.js';
import { isLine } from '../fields.js';
import { Refusal } from '../refusal.js';
import type { Version } from '../version.js';
import { FIRST_USER_ID, type Assignment, type User } from './people.js';

export interface AssignmentId {
  roleId: number;
  userAssignmentId: number;
}

/** A role is a template as deployed. */
export function knownRole(catalog: Catalog, roleId: number): Version {
  const role = catalog.object('roleTemplate', roleId)?.deployed;
  if (!role) throw new Refusal('roleNotFound', [roleId]);
  return role;
}

/** A role that has been deleted keeps its assignments, so that a rollback gives the access back. */
export function assertEverDeployed(catalog: Catalog, roleId: number): void {
  if (!catalog.object('roleTemplate', roleId)?.deployedFrom) throw new Refusal('roleNotFound', [roleId]);
}

export const hasUsers = ({ counters }: Catalog): boolean => counters.nextUserId > FIRST_USER_ID;

export function knownUser({ people }: Catalog, userId: number): User {
  const user = people.user(userId);
  if (!user) throw new Refusal('userNotFound', [userId]);
  return user;
}

export function knownAssignment({ people }: Catalog, { roleId, userAssignmentId }: AssignmentId): Assignment {
  const assignment = people.assignment(userAssignmentId);
  if (assignment?.roleId !== roleId) throw new Refusal('assignmentNotFound', [userAssignmentId, roleId]);
  return assignment;
}

/**
 * The user whom a check asks about. Only letter case may differ: a mere look-alike cannot be another user here, but it
 * can be another account wherever people log in.
 */
export function userAskedAbout({ people }: Catalog, username: string): User | undefined {
  const user = isLine(username) ? people.userNamed(username) : undefined;
  return user && user.username.toLowerCase() === username.normalize('NFC').toLowerCase() ? user : undefined;
}
