import { addedReferences, advanced, asObjectEvent, authorOf, blankObject, compared, distinctAuthors } from '../core.js';
import { earlierAuthorsAfter, GAP, hasGap, hasStamps, importersAfter, isChanged, isDefinition } from '../core.js';
import { merged, moveOf, sameVersion, stampOf, type Action, type ActionData, type AnyVersion } from '../core.js';
import type { Imported, Importing, Lineage, Naming, ObjectEventType, ObjectId, PlacedEvent, Reason } from '../core.js';
import type { Staging, Versioned, WritableCatalog } from '../core.js';

/** One event's work on one object. `object` is a copy to change, and is saved afterwards. */
interface Change<Data> {
  catalog: WritableCatalog;
  object: Versioned;
  isNew: boolean;
  data: Data;
  /** The version that the event leaves at its stage. */
  version: AnyVersion | null;
  event: PlacedEvent;
}

type Effect<A extends Action> = (catalog: WritableCatalog, event: PlacedEvent & { type: ObjectEventType<A> }) => void;

function changingObject<A extends Action>(change: (work: Change<ActionData[A]>) => void): Effect<A> {
  return (catalog, event) => {
    const about = asObjectEvent(event)!;
    const { type, id } = about;
    const before = id < catalog.counters.nextIds[type] ? catalog.object(type, id) : undefined;
    const object = before ? { ...before } : about.action === 'Created' && newObject(catalog, about, about.data);
    if (!object) throw new Error(`Event ${event.sequence} is about ${type} ${id}, which was never created`);

    // A restored backup uses sequences again, so the sequence alone would not do.
    object.revision = `${event.sequence}-${event.id.slice(-8)}`;
    const version = moveOf(about)?.version ?? null;
    change({ catalog, object, isNew: !before, data: about.data as ActionData[A], version, event });
    catalog.save(object, before);
  };
}

export const onCreated = changingObject<'Created'>((change) => {
  const { object, isNew, data } = change;
  setWorking(change);
  // No other event says so when an import makes a definition by name alone.
  if (isNew && data.reason === 'import' && isDefinition(object.type)) {
    setImported({ ...change, data: { key: object.key, isByName: true } });
  }
});
export const onEdited = changingObject<'Updated' | 'Deleted'>(setWorking);
export const onImported = changingObject<'Imported'>(setImported);
export const onCommitted = changingObject<'Committed'>(setCommitted);
export const onDeployed = changingObject<'Deployed'>(setDeployed);

function setWorking({ catalog, object, data, version, event }: Change<{ reason: Reason }>): void {
  for (const reference of addedReferences(object.type, object.working, version)) catalog.saveHolder(reference, object);
  object.working = version;
  object.name = version?.name ?? object.name;
  object.changedBy = event.userId;
  object.changedAt = event.sequence;
  object.authors = isChanged(object) ? distinctAuthors([...object.authors, authorOf(event)]) : [];
  if (data.reason === 'discard' || data.reason === 'restore') object.staged = null;
}

function setImported({ object, data, event }: Change<Omit<Importing, 'name' | 'kind'>>): void {
  const { authors = [authorOf(event)], earlierAuthors = [], importers: earlier = [], isByName = false } = data;
  const importers = data.authors ? importersAfter(earlier, event) : earlier;
  const lineage = data.lineage ?? merged(isChanged(object) ? [] : object.lineage, [GAP]);
  object.key = data.key;
  object.formerKeys = data.formerKeys ?? object.formerKeys;
  object.scope = 'GLOBAL';
  object.staged = { version: object.working, lineage, isByName, authors, earlierAuthors, importers };
  object.authors = isChanged(object) ? authors : [];
}

function setDeployed({ object, data, version, event }: Change<Staging<AnyVersion>>): void {
  object.deployed = version;
  object.deployedFrom = data.commitId;
  object.deployedAt = event.sequence;
  const { imported } = object;
  if (imported && sameVersion(imported.version, object.deployed)) object.deployedImport = imported.lineage;
}

function setCommitted({ catalog, object, data, version, event }: Change<Staging<AnyVersion>>): void {
  const { type, id, key, formerKeys, staged, imported } = object;
  const { name, commitId } = data;
  const stamp = stampOf({ logId: event.logId, company: catalog.company }, commitId);
  const authors = object.authors.length > 0 ? object.authors : (staged?.authors ?? []);
  let { earlierAuthors, importers } = staged ?? { earlierAuthors: [], importers: [] };

  if (staged && sameVersion(staged.version, version)) {
    object.lineage = importedLineage(object, staged, stamp);
    object.imported = { version, lineage: object.lineage, isByName: staged.isByName };
  } else {
    const previous = object.lineage.length > 0 ? [catalog.committedAsOf(object, commitId)!] : [];
    earlierAuthors = earlierAuthorsAfter([...previous, { authors: [], earlierAuthors, lineage: [] }]);
    if (!staged) importers = previous[0]?.importers ?? [];
    object.lineage = advanced([...object.lineage, ...(staged?.lineage ?? [])], stamp);
    // Back at what it was given, it takes that version's successors again.
    if (imported && sameVersion(imported.version, version)) object.lineage = merged(object.lineage, imported.lineage);
  }

  Object.assign(object, { committed: version, committedIn: commitId, staged: null, authors: [] });
  const provenance = { key, formerKeys, lineage: object.lineage, authors, earlierAuthors, importers };
  catalog.saveCommittedVersion({ type, id, commitId, name, version, ...provenance, isChange: true });
}

/** An import is not this company's own change, unless it comes from nowhere or from an export that someone edited. */
function importedLineage(object: Versioned, { version, lineage }: Imported, stamp: string): Lineage {
  if (!hasStamps(lineage)) return advanced(lineage, stamp);
  const isKnown = !hasGap(lineage) && !hasGap(object.lineage) && compared(lineage, object.lineage) === 'same';
  return isKnown && !sameVersion(object.committed, version) ? merged(lineage, advanced(lineage, stamp)) : lineage;
}

export function onLineageRecorded(catalog: WritableCatalog, event: PlacedEvent<'LineageRecorded'>): void {
  const { data } = event;
  const { objectType, objectIds, commitId } = data;
  for (const before of objectIds.map((id) => catalog.object(objectType, id)!)) {
    const lineage = merged(before.lineage, data.lineage);
    catalog.save({ ...before, lineage, imported: before.imported && { ...before.imported, lineage } }, before);

    const committed = catalog.committedAsOf(before, commitId)!;
    // Lineage decides what a version may replace elsewhere, so whoever imports it counts as an importer.
    const importers = importersAfter(committed.importers, event);
    catalog.saveCommittedVersion({
      ...committed,
      commitId,
      lineage,
      importers,
      isChange: committed.commitId === commitId,
    });
  }
}

export function onTombstoneRecorded(catalog: WritableCatalog, event: PlacedEvent<'TombstoneRecorded'>): void {
  const { data } = event;
  const { objectType: type, objectId: id, name, key, commitId } = data;
  const { formerKeys = [], lineage = [], authors = [], earlierAuthors = [] } = data;
  const blank = newObject(catalog, { type, id }, { key, name, scope: 'GLOBAL' });
  catalog.save({ ...blank, formerKeys, lineage, imported: { version: null, lineage, isByName: false } }, undefined);

  const importers = importersAfter(data.importers ?? [], event);
  const provenance = { key, formerKeys, lineage, authors, earlierAuthors, importers };
  catalog.saveCommittedVersion({ type, id, commitId, name, version: null, ...provenance, isChange: false });
}

function newObject({ counters: { nextIds } }: WritableCatalog, object: ObjectId, naming: Naming): Versioned {
  nextIds[object.type] = Math.max(nextIds[object.type], object.id + 1);
  return blankObject(object, naming);
}
