import { eventsOfType, isChanged, isPendingDeployment, knownTemplate, Refusal, statusOf } from '#catalog';
import type { CatalogEvent, Template, Version } from '#catalog';
import { DOMAINS, type RoleTemplate } from '#contract';
import type { StoredCatalog } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { userReference } from '../system/user-reference.js';

export type TemplateAnswer = Answer<{ roleTemplate: RoleTemplate }>;

const { Status, Type, RequiredUserLevel, Scope } = DOMAINS.RoleTemplate;

/** The template with its ETag. A repeated request may find it deleted since, and gets it as it last stood. */
export function templateAnswer(call: Call, catalog: StoredCatalog, template: Template, status = 200): TemplateAnswer {
  const version = template.working ?? catalog.history.versionAt(template.id, 'working', template.changedAt - 1)!;
  const roleTemplate = templateResource(call, catalog, template, version);
  const location = status === 201 && { Location: roleTemplate.roleTemplateLink };
  return new Answer(status, { roleTemplate }, { ETag: `"${template.revision}"`, ...location });
}

export function createdAnswer(call: Call, catalog: StoredCatalog, events: CatalogEvent[]): TemplateAnswer {
  const { roleTemplateId } = eventsOfType(events, 'RoleTemplateCreated')[0]!;
  return templateAnswer(call, catalog, knownTemplate(catalog, roleTemplateId), 201);
}

export function templateResource(
  call: Call,
  catalog: StoredCatalog,
  template: Template,
  version = template.working!,
): RoleTemplate {
  const repository = call.may('repository:read') ? repositoryGroup(call, template) : undefined;
  return resource(call, catalog, template.id, version, template.deployed, catalog.counters.position, repository);
}

export function templateAsOf(call: Call, catalog: StoredCatalog, id: number, time: string): RoleTemplate {
  const position = catalog.history.positionAt(id, time) ?? 0;
  const version = catalog.history.versionAt(id, 'working', position);
  if (!version) throw new Refusal('templateNotFound', [id]);
  return resource(call, catalog, id, version, catalog.history.versionAt(id, 'deployed', position), position, undefined);
}

/** The one place that knows the two groups' names and nesting. */
function resource(
  call: Call,
  catalog: StoredCatalog,
  id: number,
  { name, description, type, requiredUserLevel, moduleId }: Version,
  deployed: Version | null,
  position: number,
  repository: RoleTemplate['repository'],
): RoleTemplate {
  const status = statusOf(deployed);
  return {
    roleTemplateId: id,
    status,
    statusDescription: call.describe(Status, status),
    name,
    description,
    type,
    typeDescription: call.describe(Type, type),
    requiredUserLevel,
    requiredUserLevelDescription: call.describe(RequiredUserLevel, requiredUserLevel),
    requiredModule: {
      moduleId,
      name: moduleId === null ? null : catalog.modules.asOf(moduleId, position).name,
      moduleLink: moduleId !== null && catalog.modules.get(moduleId) ? call.link(`/system/modules/${moduleId}`) : null,
    },
    repository,
    roleTemplateLink: call.link(`/system/role-templates/${id}`),
  };
}

function repositoryGroup(call: Call, template: Template): RoleTemplate['repository'] {
  return {
    scope: template.scope,
    scopeDescription: call.describe(Scope, template.scope),
    isChanged: isChanged(template),
    changedBy: userReference(call, template.changedBy),
    isPendingDeployment: isPendingDeployment(template),
  };
}
