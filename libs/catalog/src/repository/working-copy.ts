import type { Catalog, ObjectId, Versioned } from '../catalog.js';
import type { CatalogEvent, Reason } from '../events.js';
import { holderTypesOf, isDefinition, refersTo } from '../kinds.js';
import { holdersOf } from '../lookups.js';
import { eventAbout } from '../object-events.js';
import { Refusal } from '../refusal.js';
import { sameVersion, type AnyVersion, type ObjectType } from '../version.js';

/** The object that a command is about. */
export interface Addressed<Type extends ObjectType = ObjectType> extends ObjectId<Type> {
  /** The revisions that the caller has seen; absent if any will do. */
  ifRevision?: string[];
}

export function assertRevision({ type, id, revision }: Versioned, { ifRevision }: Addressed): void {
  if (ifRevision && !ifRevision.includes(revision)) throw new Refusal('staleRevision', [id]).about(type);
}

/** The event that makes the working copy this version, or none if it already is. */
export function moveWorkingCopy(object: Versioned, version: AnyVersion | null, reason: Reason): CatalogEvent[] {
  const { key, scope, name, working } = object;
  if (sameVersion(working, version)) return [];
  if (!version) return [eventAbout(object, 'Deleted', { name, reason })];
  if (!working) return [eventAbout(object, 'Created', { ...version, key, scope, reason })];
  return [eventAbout(object, 'Updated', { ...version, reason })];
}

/** A definition stays while a version refers to it that is in force or may yet be. */
export function assertUnused(catalog: Catalog, { type, id, name }: Versioned): void {
  if (!isDefinition(type)) return;

  for (const [holderType, inUse] of holderTypesOf(type)) {
    for (const holder of holdersOf(catalog, { type, id }, holderType)) {
      const since = Math.max(holder.deployedFrom, catalog.counters.lastDeployedCommitId);
      const versions = [
        holder.working,
        holder.deployed,
        ...catalog.committedAfter(holder, since).map((one) => one.version),
      ];
      const user = versions.find((version) => refersTo(holderType, version, { type, id }));
      if (user) throw new Refusal(inUse, [name, user.name]);
    }
  }
}
