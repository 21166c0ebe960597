import {
  isChanged,
  type Imported,
  type ObjectId,
  type Scope,
  type Versioned,
  type WritableCatalog,
} from '../catalog.js';
import type { Importing, PlacedEvent, Reason, Staging } from '../events.js';
import { isDefinition, referencesOf, versionIn } from '../kinds.js';
import { stagedVersion, type ObjectEvent } from '../object-events.js';
import { authorOf, distinctAuthors, earlierAuthorsAfter, importersAfter } from '../repository/authors.js';
import { advanced, compared, GAP, hasGap, hasStamps, merged, stampOf, type Lineage } from '../repository/lineage.js';
import { sameVersion, type AnyVersion } from '../version.js';

export function evolveObject(catalog: WritableCatalog, about: ObjectEvent, event: PlacedEvent): void {
  const { type, id } = about;
  const before = id < catalog.counters.nextIds[type] ? catalog.object(type, id) : undefined;
  const object = before ? { ...before } : about.action === 'Created' && newObject(catalog, about, about.data);
  if (!object) throw new Error(`Event ${event.sequence} is about ${type} ${id}, which was never created`);

  // A restored backup uses sequences again, so the sequence alone would not do.
  object.revision = `${event.sequence}-${event.id.slice(-8)}`;

  switch (about.action) {
    case 'Created':
    case 'Updated':
      setWorking(catalog, object, versionIn(type, about.data), about.data.reason, event);
      // No other event says so when an import makes a definition by name alone.
      if (!before && about.data.reason === 'import' && isDefinition(type)) {
        setImported(object, { key: object.key, isByName: true }, event);
      }
      break;
    case 'Deleted':
      setWorking(catalog, object, null, about.data.reason, event);
      break;
    case 'Imported':
      setImported(object, about.data, event);
      break;
    case 'Committed':
      setCommitted(catalog, object, { ...about.data, version: stagedVersion(about) }, event);
      break;
    case 'Deployed':
      object.deployed = stagedVersion(about);
      object.deployedFrom = about.data.commitId;
      object.deployedAt = event.sequence;
      if (object.imported && sameVersion(object.imported.version, object.deployed))
        object.deployedImport = object.imported.lineage;
  }
  catalog.save(object, before);
}

function setWorking(
  catalog: WritableCatalog,
  object: Versioned,
  version: AnyVersion | null,
  reason: Reason,
  event: PlacedEvent,
): void {
  const held = new Set(referencesOf(object.type, object.working).map(({ type, id }) => `${type} ${id}`));
  for (const reference of referencesOf(object.type, version)) {
    if (!held.has(`${reference.type} ${reference.id}`)) catalog.saveHolder(reference, object);
  }
  object.working = version;
  object.name = version?.name ?? object.name;
  object.changedBy = event.userId;
  object.changedAt = event.sequence;
  object.authors = isChanged(object) ? distinctAuthors([...object.authors, authorOf(event)]) : [];
  if (reason === 'discard' || reason === 'restore') object.staged = null;
}

function setImported(object: Versioned, data: Omit<Importing, 'name' | 'kind'>, event: PlacedEvent): void {
  const { authors = [authorOf(event)], earlierAuthors = [], importers: earlier = [], isByName = false } = data;
  const importers = data.authors ? importersAfter(earlier, event) : earlier;
  const lineage = data.lineage ?? merged(isChanged(object) ? [] : object.lineage, [GAP]);
  object.key = data.key;
  object.formerKeys = data.formerKeys ?? object.formerKeys;
  object.scope = 'GLOBAL';
  object.staged = { version: object.working, lineage, isByName, authors, earlierAuthors, importers };
  object.authors = isChanged(object) ? authors : [];
}

function setCommitted(
  catalog: WritableCatalog,
  object: Versioned,
  { name, commitId, version }: Staging<AnyVersion>,
  { logId }: PlacedEvent,
): void {
  const { type, id, key, formerKeys, staged, imported } = object;
  const stamp = stampOf({ logId, company: catalog.company }, commitId);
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

export function recordLineage(catalog: WritableCatalog, event: PlacedEvent<'LineageRecorded'>): void {
  const { data } = event;
  const { objectType, objectIds, commitId } = data;
  for (const before of objectIds.map((id) => catalog.object(objectType, id)!)) {
    const lineage = merged(before.lineage, data.lineage);
    catalog.save({ ...before, lineage, imported: before.imported && { ...before.imported, lineage } }, before);

    const committed = catalog.committedAsOf(before, commitId)!;
    // Lineage decides what a version may replace elsewhere, so to import it is to have a hand in that.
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

export function recordTombstone(catalog: WritableCatalog, event: PlacedEvent<'TombstoneRecorded'>): void {
  const { data } = event;
  const { objectType: type, objectId: id, name, key, commitId } = data;
  const { formerKeys = [], lineage = [], authors = [], earlierAuthors = [] } = data;
  const blank = newObject(catalog, { type, id }, { key, name, scope: 'GLOBAL' });
  catalog.save({ ...blank, formerKeys, lineage, imported: { version: null, lineage, isByName: false } }, undefined);

  const importers = importersAfter(data.importers ?? [], event);
  const provenance = { key, formerKeys, lineage, authors, earlierAuthors, importers };
  catalog.saveCommittedVersion({ type, id, commitId, name, version: null, ...provenance, isChange: false });
}

function newObject(
  { counters: { nextIds } }: WritableCatalog,
  { type, id }: ObjectId,
  { key, name, scope }: { key: string; name: string; scope: Scope },
): Versioned {
  nextIds[type] = Math.max(nextIds[type], id + 1);
  return {
    type,
    id,
    key,
    formerKeys: [],
    name,
    scope,
    working: null,
    committed: null,
    deployed: null,
    lineage: [],
    authors: [],
    imported: null,
    staged: null,
    committedIn: 0,
    deployedFrom: 0,
    deployedAt: 0,
    deployedImport: [],
    changedBy: 0,
    changedAt: 0,
    revision: '',
  };
}
