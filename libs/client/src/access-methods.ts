import type { AccessHistoryEntry, OperationInstance, Privilege, Role, RoleDuty } from '#contract';
import type { UserAssignment, UserDetails, UserOrAuthor } from '#contract';
import { DUTIES } from './catalog-methods.js';
import type { List, ListOptions, WriteOptions } from './client-base.js';
import { filterFor, isSameName } from './exact-names.js';
import { RepositoryMethods } from './repository-methods.js';

export interface UserInput {
  name: string;
  firstName?: string | null;
  userLevel?: number;
  /** A new user needs a username, or an email to serve as one. */
  authentication?: { username?: string; oneTimePassword?: { email?: string | null; mobilePhone?: string | null } };
}

export interface UserListOptions extends ListOptions {
  /** Words to find in names, username and email. */
  search?: string;
}

/** A date such as `2099-12-31`, or a time without an offset, is in the service's time zone. */
export interface AssignmentTerms {
  /** Default, and for `null`: now. */
  validFrom?: Date | string | null;
  /** The last valid day, or the time at which it ends. Default, and for `null`: no end. */
  validTo?: Date | string | null;
  comment?: string | null;
  /** Accepts and records that the user gets duties that conflict. */
  exceptionReason?: string;
}

export interface AssignmentInput extends AssignmentTerms {
  userId: number;
}

/** With the `etag` to pass as `ifMatch`, for a caller who has access:read. */
type Tagged<Resource> = Resource & { etag?: string };

const ROLES = '/system/roles';
const USERS = '/system/users';
const OPERATIONS = { activate: 100771, putOnLeave: 100759, deactivate: 100758, end: 100121 };

const assignmentsPath = (roleId: number): string => `${ROLES}/${roleId}/user-assignments`;

/** Roles, which are the templates as deployed, and the users who are assigned to them. */
export abstract class AccessMethods extends RepositoryMethods {
  roles(options?: ListOptions): Promise<List<Role>> {
    return this.list(ROLES, options);
  }

  role(roleId: number): Promise<Role> {
    return this.one({ method: 'GET', path: `${ROLES}/${roleId}` });
  }

  /** Only letter case may differ, and no character is a wildcard. */
  async roleNamed(name: string): Promise<Role | undefined> {
    const { items } = await this.roles({ filter: filterFor('Name', name) });
    return items.find((role) => isSameName(role.name, name));
  }

  dutiesOfRole(roleId: number, options?: ListOptions): Promise<List<RoleDuty>> {
    return this.list(`${ROLES}/${roleId}/duties`, options);
  }

  /** A duty's deployed permissions. */
  privilegesOf(dutyId: number, options?: ListOptions): Promise<List<Privilege>> {
    return this.list(`${DUTIES}/${dutyId}/privileges`, options);
  }

  createUser(user: UserInput, options?: WriteOptions): Promise<Tagged<UserDetails>> {
    return this.tagged<UserDetails>({ method: 'POST', path: USERS, body: { user }, ...options });
  }

  users(options?: UserListOptions): Promise<List<UserDetails>> {
    return this.list(USERS, options, { search: options?.search });
  }

  /** The id may also be an author's, which has only a name. */
  user(userId: number): Promise<Tagged<UserOrAuthor>> {
    return this.tagged<UserOrAuthor>({ method: 'GET', path: `${USERS}/${userId}` });
  }

  /** The user whom a check would ask about: only letter case may differ, and no character is a wildcard. */
  async userNamed(username: string): Promise<Tagged<UserDetails> | undefined> {
    const isNamed = ({ authentication }: UserDetails): boolean => isSameName(authentication.username, username);
    const listed = (await this.users({ filter: filterFor('Username', username) })).items.find(isNamed);
    // A list has no ETags.
    const user = listed && ((await this.user(listed.userId)) as Tagged<UserDetails>);
    return user && isNamed(user) ? user : undefined;
  }

  /** Takes the fields to change, or all that `user()` gave. That is refused with 412 if the user has changed since. */
  async updateUser(
    userId: number,
    user: Partial<UserInput> | Tagged<UserOrAuthor>,
    options?: WriteOptions,
  ): Promise<Tagged<UserOrAuthor>> {
    assertNotFromList(user, 'user', options);
    return this.update<UserOrAuthor>(`${USERS}/${userId}`, 'user', user, options);
  }

  activateUser(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.run(`${USERS}/${userId}`, OPERATIONS.activate, options);
  }

  /** Suspends the user's assignments until `activateUser`. */
  putUserOnLeave(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.run(`${USERS}/${userId}`, OPERATIONS.putOnLeave, options);
  }

  /** Ends the user's assignments for good. */
  deactivateUser(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.run(`${USERS}/${userId}`, OPERATIONS.deactivate, options);
  }

  userHistory(userId: number, options?: ListOptions): Promise<List<AccessHistoryEntry>> {
    return this.list(`${USERS}/${userId}/history`, options);
  }

  /** If the user already holds the role on just those terms, nothing changes and that assignment is given. */
  async assign(
    roleId: number,
    { userId, ...terms }: AssignmentInput,
    options?: WriteOptions,
  ): Promise<Tagged<UserAssignment>> {
    const body = { userAssignment: { ...checkedTerms(terms), user: { userId } } };
    return this.tagged<UserAssignment>({ method: 'POST', path: assignmentsPath(roleId), body, ...options });
  }

  /** Without the ended ones, unless the filter names `Status`. */
  assignments(options?: ListOptions): Promise<List<UserAssignment>> {
    return this.list(`${ROLES}/user-assignments`, options);
  }

  /** Likewise, of one role, which may no longer be deployed. */
  assignmentsOf(roleId: number, options?: ListOptions): Promise<List<UserAssignment>> {
    return this.list(assignmentsPath(roleId), options);
  }

  assignment(roleId: number, id: number): Promise<Tagged<UserAssignment>> {
    return this.tagged<UserAssignment>({ method: 'GET', path: `${assignmentsPath(roleId)}/${id}` });
  }

  /** As `updateUser`, it also takes all that `assignment()` gave. */
  async updateAssignment(
    roleId: number,
    id: number,
    terms: AssignmentTerms,
    options?: WriteOptions,
  ): Promise<Tagged<UserAssignment>> {
    assertNotFromList(terms, 'userAssignment', options);
    return this.update<UserAssignment>(
      `${assignmentsPath(roleId)}/${id}`,
      'userAssignment',
      checkedTerms(terms),
      options,
    );
  }

  endAssignment(roleId: number, id: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.run(`${assignmentsPath(roleId)}/${id}`, OPERATIONS.end, options);
  }

  assignmentHistory(roleId: number, id: number, options?: ListOptions): Promise<List<AccessHistoryEntry>> {
    return this.list(`${assignmentsPath(roleId)}/${id}/history`, options);
  }
}

/** An item of a list has no ETag. Sent back whole, it would undo whatever has been taken away since it was listed. */
function assertNotFromList(sent: object, name: 'user' | 'userAssignment', options?: WriteOptions): void {
  if (`${name}Link` in sent && !('etag' in sent) && options?.ifMatch === undefined) {
    throw new Error(
      `This ${name} has no etag, as in a list. Send only the fields to change, or read it by its id first.`,
    );
  }
}

/** JSON makes `null` of an invalid `Date`, which would be access from now, or for ever. */
function checkedTerms(terms: AssignmentTerms): AssignmentTerms {
  for (const field of ['validFrom', 'validTo'] as const) {
    const given = terms[field];
    if (given instanceof Date ? Number.isNaN(given.getTime()) : typeof given === 'string' && !given.trim()) {
      throw new Error(`${field} is empty or an invalid Date. Give a date, or null for its default.`);
    }
  }
  return terms;
}
