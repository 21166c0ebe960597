import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { createObject, editedObject } from '../repository/edits.js';
import type { Addressed } from '../repository/working-copy.js';

export function copyTemplate(
  catalog: Catalog,
  original: Addressed<'roleTemplate'>,
  { name, key }: { name: string; key: string },
): CatalogEvent[] {
  return createObject(catalog, { type: 'roleTemplate', key }, { ...editedObject(catalog, original).working, name });
}
