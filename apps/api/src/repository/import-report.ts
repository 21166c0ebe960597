import { eventsOfType, replacedByImport, type CatalogEvent, type Refusal } from '#catalog';
import { ApiError, type Conflict, type ImportReport, type Language } from '#contract';
import type { StoredCatalog } from '#read-model';
import { Comparer } from './comparer.js';

/** What an import's events do to the templates as they stood at a position. The events need not have been applied. */
export function importedChanges(
  catalog: StoredCatalog,
  events: CatalogEvent[],
  position: number,
): ImportReport['changes'] {
  const comparer = new Comparer(catalog, events);
  const versions = new Map(
    eventsOfType(events, 'RoleTemplateDeployed').map((data) => [data.roleTemplateId, data.version]),
  );

  return eventsOfType(events, 'RoleTemplateImported').map(({ roleTemplateId: id, name, kind }) => {
    const version = versions.get(id) ?? null;
    const working = catalog.history.versionAt(id, 'working', position);
    const deployed = catalog.history.versionAt(id, 'deployed', position);
    const differences = comparer.differences(replacedByImport({ working, deployed }, version), version);
    return { roleTemplateId: id, name, kind, differences };
  });
}

export function conflictResources(conflicts: Refusal[], language: Language): Conflict[] {
  return conflicts.map((conflict) => {
    const error = ApiError.from(conflict);
    return { errorMessageId: error.definition.id, message: error.message, translatedMessage: error.text(language) };
  });
}
