import type { Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { AssignmentsController } from './access/assignments.controller.js';
import { RolesController } from './access/roles.controller.js';
import { UsersController } from './access/users.controller.js';
import { ViolationsController } from './access/violations.controller.js';
import { AuditController } from './audit/audit.controller.js';
import { ConsoleQueries } from './console-queries.js';
import { GrantsController } from './decisions/grants.controller.js';
import { DutiesController, ModulesController } from './definitions/definitions.controller.js';
import { OPERATION_OF, type OperationSpec } from './http/index.js';
import { ApprovalsController } from './repository/approvals.controller.js';
import { BundlesController } from './repository/bundles.controller.js';
import { RepositoryController } from './repository/repository.controller.js';
import { DutyVersionsController, ModuleVersionsController } from './repository/versions.controller.js';
import { TemplateVersionsController } from './repository/versions.controller.js';
import { SpreadsheetsController } from './spreadsheets/spreadsheets.controller.js';
import { RoleTemplatesController } from './templates/role-templates.controller.js';
import { TemplateDutiesController } from './templates/template-duties.controller.js';
import { TemplateOperationsController } from './templates/template-operations.controller.js';

/** A controller's method, with what its `@Operation` declares. */
export interface Endpoint<Handler = unknown> {
  controller: Type<object>;
  handler: Handler;
  operation: OperationSpec;
}

type Endpoints<Controller> = { [Name in keyof Controller]: Endpoint<Controller[Name]> };

function endpointsOf<Controller extends object>(controller: Type<Controller>): Endpoints<Controller> {
  const methods = controller.prototype as Record<string, object>;
  const endpoints = new MetadataScanner()
    .getAllMethodNames(methods)
    .map((name) => [name, { controller, handler: methods[name], operation: OPERATION_OF.get(methods[name]!) }]);
  return Object.fromEntries(endpoints) as Endpoints<Controller>;
}

/** How a caller in this process names a handler, as in `api.templates.create`. */
export const api = {
  templates: endpointsOf(RoleTemplatesController),
  templateDuties: endpointsOf(TemplateDutiesController),
  templateOperations: endpointsOf(TemplateOperationsController),
  duties: endpointsOf(DutiesController),
  modules: endpointsOf(ModulesController),
  repository: endpointsOf(RepositoryController),
  approvals: endpointsOf(ApprovalsController),
  bundles: endpointsOf(BundlesController),
  versions: {
    roleTemplate: endpointsOf(TemplateVersionsController),
    duty: endpointsOf(DutyVersionsController),
    module: endpointsOf(ModuleVersionsController),
  },
  roles: endpointsOf(RolesController),
  users: endpointsOf(UsersController),
  assignments: endpointsOf(AssignmentsController),
  violations: endpointsOf(ViolationsController),
  grants: endpointsOf(GrantsController),
  audit: endpointsOf(AuditController),
  spreadsheets: endpointsOf(SpreadsheetsController),
  queries: endpointsOf(ConsoleQueries),
};
