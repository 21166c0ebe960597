import { authorsSince, changeKind, compared, GAP, hasGap, importersAfter, isDefinition, keysOf } from '../../core.js';
import { merged, perType, referencesOf, refersTo, sameVersion, succeeding, uneditedImport } from '../../core.js';
import type { AnyVersion, Catalog, Importing, Lineage, Provenance, Versioned } from '../../core.js';
import type { Entry } from './entries.js';
import type { Match } from './matching.js';
import { targetVersionOf } from './verdict.js';

export interface Origin {
  /** Names the commit that the bundle is of, if it says. */
  stamp: string | undefined;
  isFormat1: boolean;
  newKey: () => string;
}

/** What an object learns from the entry that it takes: its key, lineage and authors, and any other contributors. */
export function importingOf(
  catalog: Catalog,
  match: Match,
  version: AnyVersion | null,
  origin: Origin,
  contributorIds: number[],
): Importing {
  const { entry, object } = match;
  const importers = contributorIds.reduce(
    (all, userId) => importersAfter(all, { userId, id: origin.newKey() }),
    entry.importers,
  );
  const key = keyAfter(entry, object) ?? origin.newKey();
  return {
    name: entry.name,
    key,
    kind: kindOf(object, key, version),
    ...(isKnownByName(entry, object, origin) && { isByName: true }),
    ...provenanceOf({ ...entry, importers }, object, formerKeysAfter(catalog, match, key)),
    lineage: lineageAfter(match, version, origin),
  };
}

export function provenanceOf(entry: Entry, object: Versioned | undefined, formerKeys: string[]): Provenance {
  const authors = authorsSince(entry, object ? lineageSeenIn(object, entry) : []);
  const { earlierAuthors, importers } = entry;
  return {
    ...(formerKeys.length + (object?.formerKeys.length ?? 0) > 0 && { formerKeys }),
    ...(authors.length > 0 && { authors }),
    ...(earlierAuthors.length > 0 && { earlierAuthors }),
    ...(importers.length > 0 && { importers }),
  };
}

/** A change of the target's own descends from an import, and may have taken out all that it brought. */
function lineageSeenIn({ lineage, imported, committed, deployedImport }: Versioned, entry: Entry): Lineage {
  const isOverwritten =
    imported && !sameVersion(imported.version, committed) && compared(entry.lineage ?? [], lineage) !== 'newer';
  return isOverwritten ? deployedImport : lineage;
}

/** An object does not go back to a key that it has given up, or two companies could swap keys for ever. */
export function keyAfter({ key }: Entry, object: Versioned | undefined): string | undefined {
  return key === null || object?.formerKeys.includes(key) ? object?.key : key;
}

function formerKeysAfter(catalog: Catalog, { entry, object }: Match, key: string): string[] {
  // A key that was never committed cannot have been shipped.
  const own = object ? (object.lineage.length > 0 ? keysOf(object) : object.formerKeys) : [];
  const learnt = entry.formerKeys.filter((former) => catalog.keyed(entry.type, former).length === 0);
  return [...new Set([...own, ...learnt])].filter((former) => former !== key).sort();
}

function kindOf(object: Versioned | undefined, key: string, version: AnyVersion | null): Importing['kind'] {
  if (!version || !object || !sameVersion(object.working, version)) return changeKind(object?.working ?? null, version);
  const wasStaged = object.staged !== null && object.key === key && !sameVersion(object.committed, version);
  return wasStaged ? changeKind(object.committed, version) : 'adopted';
}

/** A key from a company that itself had the definition by name is not the last word on what it is. */
function isKnownByName({ type, key, lineage }: Entry, object: Versioned | undefined, { isFormat1 }: Origin): boolean {
  if (!isDefinition(type)) return false;
  if (key === null) return object?.imported?.isByName ?? isFormat1;
  return object !== undefined && uneditedImport(object)?.isByName === true && hasGap(lineage ?? [GAP]);
}

function lineageAfter({ entry, object }: Match, version: AnyVersion | null, { stamp }: Origin): Lineage {
  const held = object && targetVersionOf(object);
  // A new object that nothing else can know starts a lineage of its own here.
  const unrecorded = stamp ? [`${stamp} ${GAP}`] : entry.key === null && !object ? [] : [GAP];
  if (!held) return entry.lineage ?? unrecorded;
  if (sameVersion(held.version, version)) return merged(held.lineage, entry.lineage ?? unrecorded);
  return entry.lineage ? succeeding(entry.lineage, held.lineage) : unrecorded;
}

/**
 * Whoever gives a duty the name or the key of another in the target changes what every role that holds it means there,
 * and touches none of those roles. So they count as contributors to each version that comes to refer to it.
 */
export class Substitutions {
  private readonly userIds = perType(() => new Map<number, number[]>());

  note({ entry, object, link }: Match): void {
    if (!object || !isDefinition(entry.type) || entry.key === null) return;
    if (link === 'known' && entry.formerKeys.every((key) => keysOf(object).includes(key))) return;
    const { authors, earlierAuthors, importers } = entry;
    this.userIds[entry.type].set(
      object.id,
      [...authors, ...earlierAuthors, ...importers].map(({ userId }) => userId),
    );
  }

  contributorsTo({ entry: { type }, object }: Match, version: AnyVersion | null): number[] {
    const contributorIds = referencesOf(type, version).flatMap((reference) => {
      const userIds = this.userIds[reference.type].get(reference.id);
      return userIds && !refersTo(type, object?.deployed ?? null, reference) ? userIds : [];
    });
    return [...new Set(contributorIds)];
  }
}
