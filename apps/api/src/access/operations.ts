import { ACCESS_HISTORY_ENTRY, PRIVILEGE, ROLE, ROLE_DUTY, USER, USER_ASSIGNMENT, USER_OR_AUTHOR } from '#contract';
import type { UserAssignment, UserDetails, UserOrAuthor } from '#contract';
import { VIOLATION } from '#contract';
import { assignmentsAt, deployedDutiesAmong, historyOfUser, permissionsOf, ROLES, usersFoundBy } from '#read-model';
import { violationsAt } from '#read-model';
import { listOf, type OperationSpec } from '../http/operation.js';
import { TEXT } from '../openapi/schemas.js';
import { API_OPERATION_LIST, NoParameters, ONE_INSTANCE } from '../system/api-operations.js';
import { CreateAssignment, UpdateAssignment } from './assignment.dto.js';
import { CreateUser, UpdateUser } from './user.dto.js';

const MAX_TOP = 1000;

const expands = ['authentication'];
const ONE_USER = { output: { root: 'user', item: USER }, expands };
const USER_IF_READABLE = { output: { root: 'user', item: USER_OR_AUTHOR }, expands };
const ONE_ASSIGNMENT = { root: 'userAssignment', item: USER_ASSIGNMENT };
const ASSIGNMENT_LIST = listOf('userAssignments', USER_ASSIGNMENT, assignmentsAt(new Date().toISOString()), MAX_TOP);

const userIdOf = ({ userId, userLink }: UserDetails): UserOrAuthor => ({ userId, name: null, userLink });

/** Whether it is in force would tell of the user's status. */
function sentPartOf(assignment: UserAssignment, { isFirstAnswer }: { isFirstAnswer: boolean }): object {
  const { isInForce, notInForceBecause, user, ...sent } = assignment;
  return {
    ...(isFirstAnswer ? sent : assignmentIdOf(assignment)),
    user: { userId: user.userId, userLink: user.userLink },
  };
}

const assignmentIdOf = ({ userAssignmentId, role, userAssignmentLink }: UserAssignment): object => ({
  userAssignmentId,
  role,
  userAssignmentLink,
});

const LIST_HISTORY = {
  summary: 'List its events',
  needs: ['access:read'],
  ...listOf('history', ACCESS_HISTORY_ENTRY, historyOfUser(0), MAX_TOP),
} satisfies OperationSpec;

const RUN = {
  needs: ['access:write'],
  input: { wrapper: 'parameters', dto: NoParameters, isOptional: true },
  output: ONE_INSTANCE,
} satisfies Partial<OperationSpec>;

export const ACCESS_OPERATIONS = {
  listRoles: {
    summary: 'List roles: the templates as they are deployed',
    needs: ['templates:read'],
    ...listOf('roles', ROLE, ROLES, MAX_TOP),
  },
  readRole: { summary: 'Read a role', needs: ['templates:read'], output: { root: 'role', item: ROLE } },
  listRoleDuties: {
    summary: "List a role's duties, as they are deployed",
    needs: ['templates:read'],
    ...listOf('duties', ROLE_DUTY, deployedDutiesAmong([]), 300),
  },
  listPrivileges: {
    summary: "List a duty's deployed permissions",
    needs: ['templates:read'],
    ...listOf('privileges', PRIVILEGE, permissionsOf(0), MAX_TOP),
  },

  createUser: {
    summary: 'Create a user',
    needs: ['access:write'],
    input: { wrapper: 'user', dto: CreateUser },
    status: 201,
    ...ONE_USER,
    withoutPeople: (user: UserDetails, { isFirstAnswer }) => (isFirstAnswer ? user : userIdOf(user)),
  },
  listUsers: {
    summary: 'List users',
    needs: ['access:read'],
    ...listOf('users', USER, usersFoundBy(undefined), MAX_TOP),
    parameters: {
      search: {
        schema: TEXT,
        description: 'Words to find in names, username and email',
        mayBeEmpty: true,
      },
    },
    expands,
  },
  readUser: {
    summary: "Read a user, which needs access:read, or an author's name, which does not",
    ...USER_IF_READABLE,
  },
  updateUser: {
    summary: "Change a user's fields that are sent",
    needs: ['access:write'],
    input: { wrapper: 'user', dto: UpdateUser },
    ...USER_IF_READABLE,
    withoutPeople: userIdOf,
  },
  listUserHistory: LIST_HISTORY,
  listUserOperations: { summary: 'List what can be run on a user', needs: ['access:read'], ...API_OPERATION_LIST },
  setUserStatus: { summary: 'Deactivate or activate a user, or put one on leave', ...RUN },

  assign: {
    summary: 'Assign a user to a role',
    needs: ['access:write'],
    input: { wrapper: 'userAssignment', dto: CreateAssignment },
    status: 201,
    output: ONE_ASSIGNMENT,
    withoutPeople: sentPartOf,
  },
  listAssignments: { summary: 'List the assignments of all roles', needs: ['access:read'], ...ASSIGNMENT_LIST },
  listRoleAssignments: { summary: "List a role's assignments", needs: ['access:read'], ...ASSIGNMENT_LIST },
  readAssignment: { summary: 'Read an assignment', needs: ['access:read'], output: ONE_ASSIGNMENT },
  updateAssignment: {
    summary: "Change an assignment's dates or comment",
    needs: ['access:write'],
    input: { wrapper: 'userAssignment', dto: UpdateAssignment },
    output: ONE_ASSIGNMENT,
    withoutPeople: assignmentIdOf,
  },
  listAssignmentHistory: LIST_HISTORY,
  listAssignmentOperations: {
    summary: 'List what can be run on an assignment',
    needs: ['access:read'],
    ...API_OPERATION_LIST,
  },
  endAssignment: { summary: 'End an assignment now', ...RUN },
  listViolations: {
    summary: 'List the users who have duties that conflict',
    needs: ['access:read'],
    ...listOf('violations', VIOLATION, violationsAt(''), MAX_TOP),
  },
} satisfies Record<string, OperationSpec>;
