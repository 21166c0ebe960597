import type { Api } from './api.js';

export const USERS = '/system/users';
export const ROLES = '/system/roles';
export const GRANTS = '/system/grants';
export const ASSIGNMENTS = '/system/roles/user-assignments';
export const EVALUATION = '/access/v1/evaluation';

export const [END, DEACTIVATE, ACTIVATE, PUT_ON_LEAVE, COPY] = [100121, 100758, 100771, 100759, 100147];

export const assignmentsOf = (roleId: number) => `${ROLES}/${roleId}/user-assignments`;
export const instancesOf = (resource: string, id: number) => `${resource}/api-operations/${id}/instances`;

/** Commits all that has changed, and deploys it. */
export async function deployAll(api: Api): Promise<number> {
  const commitId = await api.commit();
  await api.ok('POST', '/system/repository/deployments', { commitId });
  return commitId;
}

/** A deployed role with one duty of the same name. */
export async function createRole(api: Api, name: string, permissions: string[], fields: object = {}) {
  const { dutyId } = (await api.ok('POST', '/system/duties', { name, permissions })).duty;
  const roleId = await api.createTemplate(name, { dutyIds: [dutyId], ...fields });
  await deployAll(api);
  return { roleId, dutyId: dutyId as number };
}

export async function createUser(api: Api, username: string, fields: object = {}): Promise<number> {
  return (await api.ok('POST', USERS, { user: { name: 'Example', authentication: { username }, ...fields } })).user
    .userId;
}

/** Gives the assignment. */
export async function assign(api: Api, userId: number, roleId: number, fields: object = {}) {
  return (await api.ok('POST', assignmentsOf(roleId), { userAssignment: { user: { userId }, ...fields } }))
    .userAssignment;
}

export const run = (api: Api, resource: string, id: number) => api.ok('POST', instancesOf(resource, id));

/** The AuthZEN request for `TYPE:ACTION` or `TYPE:ACTION:ID`. */
export function question(username: string, permission: string) {
  const [type, name, ...id] = permission.split(':');
  return { subject: { type: 'user', id: username }, action: { name }, resource: { type, id: id.join(':') || 'any' } };
}

export async function can(api: Api, username: string, permission: string): Promise<boolean> {
  return (await api.in(api.company ?? 'DEV').ok('POST', EVALUATION, question(username, permission))).decision;
}

export const VIOLATIONS = '/system/segregation-violations';

export const setConflicts = (api: Api, dutyId: number, conflictsWith: number[]) =>
  api.ok('PUT', `/system/duties/${dutyId}`, { conflictsWith });
