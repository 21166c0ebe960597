import type { OperationName } from '#api';
import type { Visit } from '../visit.js';

export interface Section {
  label: string;
  path: string;
  /** Whoever may not ask this is not shown the section. */
  operation?: OperationName;
  /** It is of no use to a caller who came with a token. */
  isForm?: boolean;
}

export const SECTIONS = {
  start: { label: 'Start', path: '/console/start' },
  templates: { label: 'Role templates', path: '/system/role-templates', operation: 'listTemplates' },
  duties: { label: 'Duties', path: '/system/duties', operation: 'listDuties' },
  modules: { label: 'Modules', path: '/system/modules', operation: 'listModules' },
  changes: { label: 'Changes', path: '/system/repository/changes', operation: 'listChanges' },
  commits: { label: 'Commits', path: '/system/repository/commits', operation: 'listCommits' },
  pending: { label: 'Pending deployments', path: '/system/repository/pending-deployments', operation: 'listPending' },
  users: { label: 'Users', path: '/system/users', operation: 'listUsers' },
  roles: { label: 'Roles in force', path: '/system/roles', operation: 'listRoles' },
  assignments: { label: 'Assignments', path: '/system/roles/user-assignments', operation: 'listAssignments' },
  grants: { label: 'Who may do what', path: '/system/grants', operation: 'listGrants' },
  violations: { label: 'Violations', path: '/system/segregation-violations', operation: 'listViolations' },
  upload: { label: 'Upload', path: '/console/upload', operation: 'importSpreadsheet', isForm: true },
  audit: { label: 'Audit', path: '/system/history', operation: 'listCompanyHistory' },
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
