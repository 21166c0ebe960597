import { api, type Endpoint } from '#api';
import type { ObjectId, ObjectType } from '#catalog';
import type { Visit } from '../http/index.js';

export interface Section {
  label: string;
  path: string;
  /** Whoever may not ask this is not shown the section. */
  operation?: Endpoint;
  /** It is of no use to a caller who came with a token. */
  isForm?: boolean;
}

export const SECTIONS = {
  start: { label: 'Start', path: '/console/start' },
  templates: { label: 'Role templates', path: '/system/role-templates', operation: api.templates.list },
  duties: { label: 'Duties', path: '/system/duties', operation: api.duties.list },
  modules: { label: 'Modules', path: '/system/modules', operation: api.modules.list },
  changes: { label: 'Changes', path: '/system/repository/changes', operation: api.repository.changes },
  commits: { label: 'Commits', path: '/system/repository/commits', operation: api.repository.commits },
  pending: {
    label: 'Pending deployments',
    path: '/system/repository/pending-deployments',
    operation: api.repository.pending,
  },
  users: { label: 'Users', path: '/system/users', operation: api.users.list },
  roles: { label: 'Roles in force', path: '/system/roles', operation: api.roles.list },
  assignments: { label: 'Assignments', path: '/system/roles/user-assignments', operation: api.assignments.listAll },
  grants: { label: 'Who may do what', path: '/system/grants', operation: api.grants.list },
  violations: { label: 'Violations', path: '/system/segregation-violations', operation: api.violations.list },
  upload: { label: 'Upload', path: '/console/upload', operation: api.spreadsheets.import, isForm: true },
  audit: { label: 'Audit', path: '/system/history', operation: api.audit.list },
} as const satisfies Record<string, Section>;

export const isOpenTo = (visit: Visit, { operation, isForm }: Section, company?: string): boolean =>
  !operation || (visit.may(operation, company) && (!isForm || visit.context.browserToken !== undefined));

export const SECTION_OF: Record<ObjectType, Section> = {
  roleTemplate: SECTIONS.templates,
  duty: SECTIONS.duties,
  module: SECTIONS.modules,
};

export const objectPath = ({ type, id }: ObjectId): string => `${SECTION_OF[type].path}/${id}`;
export const historyPath = (object: ObjectId): string => `${objectPath(object)}/history`;
export const templatePath = (id: number): string => objectPath({ type: 'roleTemplate', id });
export const dutyPath = (id: number): string => objectPath({ type: 'duty', id });
export const commitPath = (id: number): string => `${SECTIONS.commits.path}/${id}`;
export const userPath = (id: number): string => `${SECTIONS.users.path}/${id}`;
export const rolePath = (id: number): string => `${SECTIONS.roles.path}/${id}`;

/** Where a section's forms are, such as `/console/duties`. */
export const formsPath = ({ path }: Section): string => path.replace('/system/', '/console/');
export const objectFormsPath = ({ type, id }: ObjectId): string => `${formsPath(SECTION_OF[type])}/${id}`;

export const approvalPath = (commitId: number): string => `/console/commits/${commitId}/approval`;
export const deploymentPath = (commitId: number): string => `/console/commits/${commitId}/deployment`;
