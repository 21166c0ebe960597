import type { RouteOptions } from 'fastify';
import { api, type Endpoint, type LocalApi } from '#api';
import { OBJECT_TYPES } from '#catalog';
import { wholeNumber } from '#rambase';
import { assignmentsPage } from './access/assignments-page.js';
import { grantsPage } from './access/grants-page.js';
import { roleListPage, rolePage } from './access/role-pages.controller.js';
import { userListPage } from './access/user-list-page.js';
import { userPage } from './access/user-page.controller.js';
import { violationsPage } from './access/violations-page.js';
import { auditPage } from './audit/audit-page.js';
import { definitionListPage, dutyPage, modulePage } from './definitions/definitions.controller.js';
import { show, Visit, type PageMaker } from './http/index.js';
import { changesPage } from './repository/changes.controller.js';
import { commitPage, commitsPage } from './repository/commit-pages.controller.js';
import { pendingPage } from './repository/pending-page.js';
import { historyPage } from './repository/versions.controller.js';
import { templateListPage } from './templates/list-page.js';
import { templatePage } from './templates/template-page.controller.js';

const PAGES: [Endpoint, PageMaker][] = [
  [api.templates.list, templateListPage],
  [api.templates.read, templatePage],
  [api.templateDuties.list, templatePage],
  [api.duties.list, (visit) => definitionListPage(visit, 'duty')],
  [api.duties.read, dutyPage],
  [api.modules.list, (visit) => definitionListPage(visit, 'module')],
  [api.modules.read, modulePage],
  [api.repository.changes, changesPage],
  [api.repository.commits, commitsPage],
  [api.repository.readCommit, commitPage],
  [api.repository.commitChanges, commitPage],
  [api.repository.pending, pendingPage],
  [api.users.list, userListPage],
  [api.users.read, userPage],
  [api.roles.list, roleListPage],
  [api.roles.read, rolePage],
  [api.assignments.list, rolePage],
  [api.assignments.listAll, assignmentsPage],
  [api.grants.list, grantsPage],
  [api.violations.list, violationsPage],
  [api.audit.list, auditPage],
  ...OBJECT_TYPES.map((type): [Endpoint, PageMaker] => [
    api.versions[type].history,
    (visit, id) => historyPage(visit, { type, id }),
  ]),
];

/** Makes an API route answer with its console page when HTML is asked for. Other formats pay one comparison. */
export function offerPage(localApi: LocalApi, route: RouteOptions): void {
  const [, makePage] = PAGES.find(([{ operation }]) => operation === route.config?.operation) ?? [];
  if (!makePage) return;

  const { handler } = route;
  route.handler = function (request, reply) {
    const context = request.context!;
    // A page shows whole resources as they are now. Part of one, or its past, goes in the generic page.
    if (context.format !== 'html' || context.selection || context.query.text('asOf')) {
      return handler.call(this, request, reply);
    }
    const [id = 0] = Object.entries(request.params as Record<string, string>).map((named) => wholeNumber(...named));
    const visit = new Visit(localApi, context);
    return makePage(visit, id).then((page) => show(visit, page));
  };
}
