import type { Catalog, Module } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked } from '../fields.js';
import { existingModule } from '../lookups.js';
import { Refusal } from '../refusal.js';
import { liveVersions } from '../repository/invariants.js';
import { changesNothing, withSentFields } from '../sent-fields.js';

export interface ModuleFields {
  name?: string | null;
  description?: string | null;
}

export function createModule(catalog: Catalog, command: ModuleFields): CatalogEvent[] {
  const moduleId = catalog.counters.nextModuleId;
  return [{ type: 'ModuleCreated', data: { moduleId, ...validModule(catalog, moduleId, command) } }];
}

export function updateModule(catalog: Catalog, command: ModuleFields & { moduleId: number }): CatalogEvent[] {
  const module = existingModule(catalog, command.moduleId);
  const fields = validModule(catalog, module.id, withSentFields(module, command));
  return changesNothing(module, fields) ? [] : [{ type: 'ModuleUpdated', data: { moduleId: module.id, ...fields } }];
}

export function deleteModule(catalog: Catalog, { moduleId }: { moduleId: number }): CatalogEvent[] {
  const { name } = existingModule(catalog, moduleId);
  for (const version of liveVersions(catalog, catalog.modules.usedBy(moduleId))) {
    if (version.moduleId === moduleId) throw new Refusal('moduleInUse', [name, version.name]);
  }
  return [{ type: 'ModuleDeleted', data: { moduleId, name } }];
}

function validModule(catalog: Catalog, id: number, fields: ModuleFields): Omit<Module, 'id'> {
  const name = checked.name(fields.name);
  const holder = catalog.modules.named(name);
  if (holder && holder.id !== id) throw new Refusal('moduleNameTaken', [name]);
  return { name, description: checked.description(fields.description) };
}
