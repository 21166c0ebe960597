import { DEFINITION_TYPES, holdersOf, referencesOf, refersTo, sourceKey, stagesUpTo, uneditedImport } from '../core.js';
import type { PlacedEvent, Reference, WritableCatalog } from '../core.js';

export function onBundleImported(catalog: WritableCatalog, event: PlacedEvent<'BundleImported'>): void {
  const { source, sourceCommitId: commitId, formatVersion = 1, stage = 'deployed', unsettled } = event.data;
  if (formatVersion === 1) noteImportByName(catalog, event);
  if (!source || commitId === null) return;

  for (const reached of stagesUpTo(stage)) {
    // An earlier agreement still holds, since all that this import did counts as drift from it.
    const earlier = catalog.lastImport(sourceKey(source), reached)?.agreement ?? null;
    const agreement = unsettled ? { commitId, position: event.sequence, unsettled } : earlier;
    catalog.saveImport(sourceKey(source), reached, { commitId, agreement });
  }
}

/**
 * A format 1 bundle knows duties and modules by name alone. Those of this company that it has used are noted,
 * as they are now, so that the first bundle with keys can adopt them.
 */
function noteImportByName(catalog: WritableCatalog, event: PlacedEvent<'BundleImported'>): void {
  const { source, sourceCommitId, commitId } = event.data;
  const since = catalog.counters.lastImportByName?.position ?? 0;
  const templates = commitId === null ? [] : catalog.lastCommittedBetween('roleTemplate', commitId - 1, commitId);
  const references = templates.flatMap(({ type, version }) => referencesOf(type, version));

  for (const type of DEFINITION_TYPES) {
    // One that was edited since an earlier import has been used again if an imported template still holds it.
    const edited = catalog.touchedIds(type, since, event.sequence);
    const used = references.filter((reference) => reference.type === type).map(({ id }) => id);
    for (const id of new Set([...used, ...edited])) noteIfUsed(catalog, { type, id });
  }

  const { time, sequence: position } = event;
  catalog.counters.lastImportByName = { source: source && sourceKey(source), commitId: sourceCommitId, time, position };
}

function noteIfUsed(catalog: WritableCatalog, reference: Reference): void {
  const definition = catalog.object(reference.type, reference.id)!;
  const { working, lineage, imported } = definition;
  if (!working || uneditedImport(definition) || imported?.isByName === false) return;

  for (const holder of holdersOf(catalog, reference, 'roleTemplate')) {
    if (!refersTo(holder.type, (holder.staged ?? holder.imported)?.version ?? null, reference)) continue;
    return catalog.save({ ...definition, imported: { version: working, lineage, isByName: true } }, definition);
  }
}
