import type { RouteOptions } from 'fastify';
import type { JSX } from 'preact';
import { wholeNumber } from '#rambase';
import type { OperationSpec } from '../http/operation.js';
import { definitionListPage, definitionPage } from './definitions/definition-pages.js';
import { DUTIES, MODULES } from './definitions/kinds.js';
import { API } from './endpoints.js';
import { changesPage } from './repository/changes-page.js';
import { commitPage, commitsPage } from './repository/commit-pages.js';
import { pendingPage } from './repository/pending-page.js';
import { show } from './routes.js';
import { historyPage } from './templates/history-page.js';
import { templateListPage } from './templates/list-page.js';
import { templatePage } from './templates/template-page.js';
import { Visit } from './visit.js';

/** `id` is the one in the route's path, if it has one. */
type PageMaker = (visit: Visit, id: number) => Promise<JSX.Element>;

const PAGES = new Map<OperationSpec | undefined, PageMaker>([
  [API.templates.list.operation, templateListPage],
  [API.templates.read.operation, templatePage],
  [API.templateDuties.list.operation, templatePage],
  [API.versions.history.operation, historyPage],
  [API.duties.list.operation, (visit) => definitionListPage(visit, DUTIES)],
  [API.duties.read.operation, (visit, id) => definitionPage(visit, DUTIES, id)],
  [API.modules.list.operation, (visit) => definitionListPage(visit, MODULES)],
  [API.modules.read.operation, (visit, id) => definitionPage(visit, MODULES, id)],
  [API.repository.changes.operation, changesPage],
  [API.repository.commits.operation, commitsPage],
  [API.repository.readCommit.operation, commitPage],
  [API.repository.pending.operation, pendingPage],
]);

/** Makes an API route answer with its console page when HTML is asked for. Other formats pay one comparison. */
export function offerPage(route: RouteOptions): void {
  const makePage = PAGES.get(route.config?.operation);
  if (!makePage) return;

  const { handler } = route;
  route.handler = function (request, reply) {
    const exchange = request.exchange!;
    // A page shows whole resources as they are now. Part of one, or its past, goes in the generic page.
    if (exchange.format !== 'html' || exchange.selection || exchange.query.text('asOf')) {
      return handler.call(this, request, reply);
    }
    const [id = 0] = Object.entries(request.params as Record<string, string>).map((named) => wholeNumber(...named));
    const visit = new Visit(exchange);
    return show(visit, makePage(visit, id));
  };
}
