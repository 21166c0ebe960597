import { Refusal, type Catalog, type CatalogEvent, type Version } from '../core.js';
import { createObject, editedObject, updateObject, type Addressed } from '../repository/working-copy.js';

export const TemplateStatus = { New: 1, Active: 4 } as const;

export const statusOf = (deployed: Version | null): number => (deployed ? TemplateStatus.Active : TemplateStatus.New);

export function copyTemplate(
  catalog: Catalog,
  original: Addressed<'roleTemplate'>,
  { name, key }: { name: string; key: string },
): CatalogEvent[] {
  return createObject(catalog, { type: 'roleTemplate', key }, { ...editedObject(catalog, original).working, name });
}

export function addDuty(catalog: Catalog, template: Addressed<'roleTemplate'>, dutyId: number): CatalogEvent[] {
  const { dutyIds } = editedObject(catalog, template).working;
  return updateObject(catalog, template, { dutyIds: [...dutyIds, dutyId] }, 'duty-added');
}

export function removeDuty(catalog: Catalog, template: Addressed<'roleTemplate'>, dutyId: number): CatalogEvent[] {
  const { dutyIds } = editedObject(catalog, template).working;
  if (!dutyIds.includes(dutyId)) throw new Refusal('dutyNotHeld', [template.id, dutyId]);
  return updateObject(catalog, template, { dutyIds: dutyIds.filter((id) => id !== dutyId) }, 'duty-removed');
}
