import { DutiesController } from '../definitions/duties.controller.js';
import type { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { operationOf, type OperationSpec } from '../http/operation.js';
import { ModulesController } from '../definitions/modules.controller.js';
import { BundlesController } from '../repository/bundles.controller.js';
import { RepositoryController } from '../repository/repository.controller.js';
import { RoleTemplatesController } from '../templates/role-templates.controller.js';
import { TemplateDutiesController } from '../templates/template-duties.controller.js';
import { TemplateVersionsController } from '../repository/template-versions.controller.js';

export type Handler<Args extends unknown[], Body extends object> = (call: Call, ...args: Args) => Promise<Answer<Body>>;

/** A controller's method, with the declaration that says who may call it. */
export interface Endpoint<Method = unknown> {
  operation: OperationSpec;
  handle: Method;
}

type Endpoints<Controller> = { [Name in keyof Controller]: Endpoint<Controller[Name]> };

function endpointsOf<Controller extends object>(controller: Controller): Endpoints<Controller> {
  const methods = Object.getPrototypeOf(controller) as Record<string, () => unknown>;
  const names = Object.getOwnPropertyNames(methods).filter((name) => name !== 'constructor');
  return Object.fromEntries(
    names.map((name) => [name, { operation: operationOf(methods[name]!), handle: methods[name]!.bind(controller) }]),
  ) as Endpoints<Controller>;
}

/** The API as the console calls it. Going through the controllers is what keeps rules and permissions in one place. */
export const API = {
  templates: endpointsOf(new RoleTemplatesController()),
  templateDuties: endpointsOf(new TemplateDutiesController()),
  versions: endpointsOf(new TemplateVersionsController()),
  duties: endpointsOf(new DutiesController()),
  modules: endpointsOf(new ModulesController()),
  repository: endpointsOf(new RepositoryController()),
  bundles: endpointsOf(new BundlesController()),
};
