import { statusOf, type Versioned } from '#catalog';
import { DOMAINS, ROLE_TEMPLATE, type RoleTemplate } from '#contract';
import type { StoredCatalog } from '#read-model';
import { digestOf } from '#runtime';
import { MODULE_RESOURCE } from '../definitions/resources.js';
import { Resource, type Call, type ObjectAnswer, type Shown } from '../http/index.js';

export type TemplateAnswer = ObjectAnswer<'roleTemplate', RoleTemplate>;

const { Status, Type, RequiredUserLevel } = DOMAINS.RoleTemplate;

export const TEMPLATE_RESOURCE = new Resource(
  'roleTemplate',
  '/system/role-templates',
  ROLE_TEMPLATE,
  represent,
  laterModuleName,
);

/** The one place that knows the two groups' names and nesting. */
function represent(shown: Shown<'roleTemplate'>, call: Call, catalog: StoredCatalog): RoleTemplate {
  const { name, description, type, requiredUserLevel } = shown.version;
  const status = statusOf(shown.deployed);
  return {
    roleTemplateId: shown.id,
    status,
    statusDescription: call.describe(Status, status),
    name,
    description,
    type,
    typeDescription: call.describe(Type, type),
    requiredUserLevel,
    requiredUserLevelDescription: call.describe(RequiredUserLevel, requiredUserLevel),
    requiredModule: requiredModule(shown, call, catalog),
    repository: shown.repository,
    roleTemplateLink: shown.link,
  };
}

function requiredModule(
  { version: { moduleId }, time }: Shown<'roleTemplate'>,
  call: Call,
  catalog: StoredCatalog,
): RoleTemplate['requiredModule'] {
  if (moduleId === null) return { moduleId, name: null, moduleLink: null };

  const { history, moments } = catalog;
  const module = catalog.object('module', moduleId)!;
  const then = time === undefined ? null : history.versionAt(module, 'working', moments.positionAt(time));
  return { moduleId, name: (then ?? module).name, moduleLink: module.working && MODULE_RESOURCE.link(call, moduleId) };
}

/** Renaming a module changes the answers about its templates, and not their revisions, which begin with a sequence. */
function laterModuleName({ working, revision }: Versioned<'roleTemplate'>, catalog: StoredCatalog): string | undefined {
  const module = working?.moduleId ? catalog.object('module', working.moduleId) : undefined;
  return module && module.changedAt > parseInt(revision) ? digestOf(module.name).slice(0, 8) : undefined;
}
