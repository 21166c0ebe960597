import type { Catalog, Versioned } from '../../catalog.js';
import { Refusal } from '../../refusal.js';
import { sameVersion, valueOf, type AnyVersion } from '../../version.js';
import { compared, descendsFrom, hasStamps } from '../lineage.js';
import type { Entry } from './entries.js';
import { heldBy } from './verdict.js';

/**
 * Where lineage cannot tell which version is newer, an export from a company that is behind must not undo a revocation.
 * `reach` has the last commit of each company that the export knows of.
 */
export function givingBackConflicts(
  catalog: Catalog,
  { entry, object, version }: { entry: Entry; object: Versioned; version: AnyVersion | null },
  reach: string,
): Refusal[] {
  const held = heldBy(object);
  if (!version || sameVersion(object.working, version)) return [];
  if (!hasStamps(held.lineage) || compared(entry.lineage ?? [], held.lineage) !== 'unknown') return [];
  if (held.lineage.some((vector) => descendsFrom([reach], vector))) return [];

  const earlier = catalog.committedAfter(object, 0).flatMap((committed) => committed.version ?? []);
  const [had, has] = [new Set(earlier.flatMap(grantsOf)), new Set(held.version ? grantsOf(held.version) : [])];
  const givesBack = !held.version || grantsOf(version).some((grant) => had.has(grant) && !has.has(grant));
  return givesBack ? [new Refusal('mayGiveBack', [object.name, object.id]).about(object.type)] : [];
}

/** A template's duties, or a duty's permissions. */
const grantsOf = (version: AnyVersion): (number | string)[] =>
  (valueOf(version, 'dutyIds') ?? valueOf(version, 'permissions') ?? []) as (number | string)[];
