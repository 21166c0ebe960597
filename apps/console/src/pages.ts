import type { RouteOptions } from 'fastify';
import { OPERATIONS, VERSION_OPERATIONS, type Door, type OperationSpec } from '#api';
import { OBJECT_TYPES } from '#catalog';
import { wholeNumber } from '#rambase';
import { assignmentsPage } from './access/assignments-page.js';
import { grantsPage } from './access/grants-page.js';
import { roleListPage, rolePage } from './access/role-pages.js';
import { userListPage } from './access/user-list-page.js';
import { userPage } from './access/user-page.js';
import { violationsPage } from './access/violations-page.js';
import { auditPage } from './audit/audit-page.js';
import { definitionListPage, definitionPage } from './definitions/definition-pages.js';
import { DUTIES, MODULES } from './definitions/kinds.js';
import { changesPage } from './repository/changes-page.js';
import { commitPage, commitsPage } from './repository/commit-pages.js';
import { historyPage } from './repository/history-page.js';
import { pendingPage } from './repository/pending-page.js';
import { show, type PageMaker } from './routes.js';
import { templateListPage } from './templates/list-page.js';
import { templatePage } from './templates/template-page.js';
import { Visit } from './visit.js';

const PAGES = new Map<OperationSpec | undefined, PageMaker>([
  [OPERATIONS.listTemplates, templateListPage],
  [OPERATIONS.readTemplate, templatePage],
  [OPERATIONS.listHeldDuties, templatePage],
  [OPERATIONS.listDuties, (visit) => definitionListPage(visit, DUTIES)],
  [OPERATIONS.readDuty, (visit, id) => definitionPage(visit, DUTIES, id)],
  [OPERATIONS.listModules, (visit) => definitionListPage(visit, MODULES)],
  [OPERATIONS.readModule, (visit, id) => definitionPage(visit, MODULES, id)],
  [OPERATIONS.listChanges, changesPage],
  [OPERATIONS.listCommits, commitsPage],
  [OPERATIONS.readCommit, commitPage],
  [OPERATIONS.listCommitChanges, commitPage],
  [OPERATIONS.listPending, pendingPage],
  [OPERATIONS.listUsers, userListPage],
  [OPERATIONS.readUser, userPage],
  [OPERATIONS.listRoles, roleListPage],
  [OPERATIONS.readRole, rolePage],
  [OPERATIONS.listRoleAssignments, rolePage],
  [OPERATIONS.listAssignments, assignmentsPage],
  [OPERATIONS.listGrants, grantsPage],
  [OPERATIONS.listViolations, violationsPage],
  [OPERATIONS.listCompanyHistory, auditPage],
  ...OBJECT_TYPES.map((type): [OperationSpec, PageMaker] => [
    VERSION_OPERATIONS[type].listHistory,
    (visit, id) => historyPage(visit, { type, id }),
  ]),
]);

/** Makes an API route answer with its console page when HTML is asked for. Other formats pay one comparison. */
export function offerPage(door: Door, route: RouteOptions): void {
  const makePage = PAGES.get(route.config?.operation);
  if (!makePage) return;

  const { handler } = route;
  route.handler = function (request, reply) {
    const context = request.context!;
    // A page shows whole resources as they are now. Part of one, or its past, goes in the generic page.
    if (context.format !== 'html' || context.selection || context.query.text('asOf')) {
      return handler.call(this, request, reply);
    }
    const [id = 0] = Object.entries(request.params as Record<string, string>).map((named) => wholeNumber(...named));
    const visit = new Visit(door, context);
    return show(visit, makePage(visit, id));
  };
}
