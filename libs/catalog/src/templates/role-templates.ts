import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked, MAX_DUTIES } from '../fields.js';
import { existingDuty, workingTemplate, type WorkingTemplate } from '../lookups.js';
import { Refusal } from '../refusal.js';
import { dutySet, type Version } from '../version.js';
import { levelFault } from '../repository/invariants.js';
import { withSentFields } from '../sent-fields.js';
import { assertRevision, moveWorkingCopy, type Addressed } from '../repository/working-copy.js';

export interface TemplateFields {
  name?: string | null;
  description?: string | null;
  type?: number | null;
  requiredUserLevel?: number | null;
  moduleId?: number | null;
}

export function createRoleTemplate(catalog: Catalog, command: TemplateFields & { key: string }): CatalogEvent[] {
  const roleTemplateId = catalog.counters.nextTemplateId;
  const version = validVersion(catalog, roleTemplateId, command, []);
  return [
    {
      type: 'RoleTemplateCreated',
      data: { roleTemplateId, ...version, key: command.key, scope: 'LOCAL', reason: 'edit' },
    },
  ];
}

export function updateRoleTemplate(catalog: Catalog, command: Addressed & TemplateFields): CatalogEvent[] {
  const template = addressedTemplate(catalog, command);
  const { working } = template;
  const version = validVersion(catalog, template.id, withSentFields(working, command), working.dutyIds);

  const isLowered = version.requiredUserLevel < working.requiredUserLevel;
  if (isLowered && version.dutyIds.some((id) => levelFault(existingDuty(catalog, id), version))) {
    throw new Refusal('levelBelowDuty');
  }
  return moveWorkingCopy(template, version, 'edit');
}

export function deleteRoleTemplate(catalog: Catalog, command: Addressed): CatalogEvent[] {
  return moveWorkingCopy(addressedTemplate(catalog, command), null, 'edit');
}

export function addDuty(catalog: Catalog, command: Addressed & { dutyId: number }): CatalogEvent[] {
  const template = addressedTemplate(catalog, command);
  const duty = catalog.duties.get(command.dutyId);
  if (!duty) throw new Refusal('unknownReference', ['dutyId', command.dutyId]);

  const fault = levelFault(duty, template.working);
  if (fault) throw fault;

  const dutyIds = dutySet([...template.working.dutyIds, duty.id]);
  if (dutyIds.length > MAX_DUTIES) throw new Refusal('tooManyDuties', [MAX_DUTIES]);
  return moveWorkingCopy(template, { ...template.working, dutyIds }, 'duty-added');
}

export function removeDuty(catalog: Catalog, command: Addressed & { dutyId: number }): CatalogEvent[] {
  const template = addressedTemplate(catalog, command);
  if (!template.working.dutyIds.includes(command.dutyId)) {
    throw new Refusal('dutyNotHeld', [template.id, command.dutyId]);
  }
  const dutyIds = template.working.dutyIds.filter((id) => id !== command.dutyId);
  return moveWorkingCopy(template, { ...template.working, dutyIds }, 'duty-removed');
}

function addressedTemplate(catalog: Catalog, command: Addressed): WorkingTemplate {
  const template = workingTemplate(catalog, command.roleTemplateId);
  assertRevision(template, command);
  return template;
}

function validVersion(catalog: Catalog, id: number, fields: TemplateFields, dutyIds: number[]): Version {
  const version: Version = {
    name: checked.templateName(fields.name),
    description: checked.description(fields.description),
    type: checked.templateType(fields.type),
    requiredUserLevel: checked.templateLevel(fields.requiredUserLevel),
    moduleId: fields.moduleId ?? null,
    dutyIds,
  };

  const holder = catalog.templateNamed('working', version.name);
  if (holder && holder.id !== id) throw new Refusal('templateNameTaken', [version.name]);

  if (version.moduleId !== null && !catalog.modules.get(version.moduleId)) {
    throw new Refusal('unknownReference', ['moduleId', version.moduleId]);
  }
  return version;
}
