import type { AccessCatalog, Catalog, Commit, Commits, CommittedVersion, ObjectId, Versioned } from './catalog.js';
import { isLine } from './fields.js';
import { KINDS, OBJECT_TYPES, type Reference } from './kinds.js';
import { FIRST_USER_ID, type Assignment, type User } from './people.js';
import { Refusal } from './refusal.js';
import type { ObjectType, Version, Versions } from './version.js';

export type Working<Type extends ObjectType> = Versioned<Type> & { working: Versions[Type] };

export const notFound = ({ type, id }: ObjectId): Refusal => new Refusal(KINDS[type].notFound, [id]);

/** An object that exists or once did. */
export function knownObject<Type extends ObjectType>(catalog: Catalog, wanted: ObjectId<Type>): Versioned<Type> {
  const object = catalog.object(wanted.type, wanted.id);
  if (!object) throw notFound(wanted);
  return object;
}

export function workingObject<Type extends ObjectType>(catalog: Catalog, wanted: ObjectId<Type>): Working<Type> {
  const object = knownObject(catalog, wanted);
  if (!object.working) throw notFound(wanted);
  return object as Working<Type>;
}

export function* holdersOf<Type extends ObjectType>(
  catalog: Catalog,
  definition: Reference,
  type: Type,
): Generator<Versioned<Type>> {
  for (const id of catalog.holderIds(definition, type)) yield catalog.object(type, id)!;
}

export function knownCommit(catalog: Catalog, commitId: number): Commit {
  const commit = catalog.commit(commitId);
  if (!commit) throw new Refusal('commitNotFound', [commitId]);
  return commit;
}

export function knownOrNewestCommit(catalog: Catalog, commitId: number | null | undefined): Commit {
  if (catalog.counters.lastCommitId === 0) throw new Refusal('noCommits');
  return knownCommit(catalog, commitId ?? catalog.counters.lastCommitId);
}

/** Each object's last version among the commits after the first, up to and including the second. */
export const committedBetween = (catalog: Commits, after: number, upTo: number): CommittedVersion[] =>
  OBJECT_TYPES.flatMap((type) => catalog.lastCommittedBetween(type, after, upTo));

export interface AssignmentId {
  roleId: number;
  userAssignmentId: number;
}

/** A role is a template as deployed. */
export function knownRole(catalog: AccessCatalog, roleId: number): Version {
  const role = catalog.object('roleTemplate', roleId)?.deployed;
  if (!role) throw new Refusal('roleNotFound', [roleId]);
  return role;
}

/** A role that has been deleted keeps its assignments, so that a rollback gives the access back. */
export function assertEverDeployed(catalog: AccessCatalog, roleId: number): void {
  if (!catalog.object('roleTemplate', roleId)?.deployedFrom) throw new Refusal('roleNotFound', [roleId]);
}

export const hasUsers = ({ counters }: AccessCatalog): boolean => counters.nextUserId > FIRST_USER_ID;

export function knownUser({ people }: AccessCatalog, userId: number): User {
  const user = people.user(userId);
  if (!user) throw new Refusal('userNotFound', [userId]);
  return user;
}

export function knownAssignment({ people }: AccessCatalog, { roleId, userAssignmentId }: AssignmentId): Assignment {
  const assignment = people.assignment(userAssignmentId);
  if (assignment?.roleId !== roleId) throw new Refusal('assignmentNotFound', [userAssignmentId, roleId]);
  return assignment;
}

/**
 * The user whom a check asks about. Only letter case may differ: a mere look-alike cannot be another user here, but it
 * can be another account wherever people log in.
 */
export function userAskedAbout({ people }: AccessCatalog, username: string): User | undefined {
  const user = isLine(username) ? people.userNamed(username) : undefined;
  return user && user.username.toLowerCase() === username.normalize('NFC').toLowerCase() ? user : undefined;
}
