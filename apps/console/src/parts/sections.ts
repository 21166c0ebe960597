import { api, type Endpoint } from '#api';
import type { Visit } from '../visit.js';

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

const { start, templates, duties, modules, changes, commits, pending } = SECTIONS;
const { users, roles, assignments, grants, violations, upload, audit } = SECTIONS;

const GROUPS: Record<string, Section[]> = {
  Start: [start],
  Catalog: [templates, duties, modules],
  Review: [changes, commits, pending],
  Access: [users, roles, assignments, grants, violations],
  Audit: [audit],
  Upload: [upload],
};

export const isOpenTo = (visit: Visit, { operation, isForm }: Section, company?: string): boolean =>
  !operation || (visit.may(operation, company) && (!isForm || visit.context.browserToken !== undefined));

export const groupsOpenTo = (visit: Visit): [label: string, sections: Section[]][] =>
  Object.entries(GROUPS)
    .map(([label, sections]): [string, Section[]] => [label, sections.filter((section) => isOpenTo(visit, section))])
    .filter(([, sections]) => sections.length > 0);
