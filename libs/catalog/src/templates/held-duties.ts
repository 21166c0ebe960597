import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { Refusal } from '../refusal.js';
import { editedObject, updateObject } from '../repository/edits.js';
import type { Addressed } from '../repository/working-copy.js';

export function addDuty(catalog: Catalog, template: Addressed<'roleTemplate'>, dutyId: number): CatalogEvent[] {
  const { dutyIds } = editedObject(catalog, template).working;
  return updateObject(catalog, template, { dutyIds: [...dutyIds, dutyId] }, 'duty-added');
}

export function removeDuty(catalog: Catalog, template: Addressed<'roleTemplate'>, dutyId: number): CatalogEvent[] {
  const { dutyIds } = editedObject(catalog, template).working;
  if (!dutyIds.includes(dutyId)) throw new Refusal('dutyNotHeld', [template.id, dutyId]);
  return updateObject(catalog, template, { dutyIds: dutyIds.filter((id) => id !== dutyId) }, 'duty-removed');
}
