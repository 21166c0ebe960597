import { idSet, keysOf, OBJECT_TYPES, perType, sourceKey, type BundleSource, type Catalog } from '../../core.js';
import type { ObjectId, ObjectType, Stage } from '../../core.js';
import type { Bundle } from '../bundle/bundle.js';

/** How many events one page looks through. */
const WINDOW = 10_000;
/** More would not fit in one event. The next promotion then compares more than it needs to. */
const MAX_UNSETTLED = 20_000;

export interface Drift {
  /** The source's commit that the target last agreed with, or 0. */
  sinceCommitId: number;
  position: number;
  /** Of the objects that may differ from that commit. */
  keys: string[];
  /** The `after` of the next page. */
  next: number | null;
}

/** What a promotion to this stage must look at, besides what its source changed. After 0 comes every object. */
export function driftFrom(catalog: Catalog, source: BundleSource, stage: Stage, after?: number): Drift {
  const { position } = catalog.counters;
  const agreement = catalog.lastImport(sourceKey(source), stage)?.agreement;
  const from = after ?? agreement?.position ?? 0;
  const upTo = Math.min(from + WINDOW, position);

  const keys = OBJECT_TYPES.flatMap((type) => {
    const unsettled = after === undefined ? (agreement?.unsettled[type] ?? []) : [];
    const ids = idSet([...unsettled, ...catalog.touchedIds(type, from, upTo)]);
    return ids.flatMap((id) => keysOf(catalog.object(type, id)!));
  });
  return { sinceCommitId: agreement?.commitId ?? 0, position, keys, next: upTo < position ? upTo : null };
}

/**
 * The objects that the next promotion must look at again: those that this one left different, and those that changed
 * while it was comparing. `undefined` if the bundle does not come from a comparison.
 */
export function unsettledAfter(
  catalog: Catalog,
  { partial }: Bundle,
  different: ObjectId[],
): Record<ObjectType, number[]> | undefined {
  const { position } = catalog.counters;
  const comparedAt = partial?.comparedAt ?? Infinity;
  if (comparedAt > position) return undefined;

  const unsettled = perType((type) => {
    const ids = different.filter((object) => object.type === type).map(({ id }) => id);
    return idSet([...ids, ...catalog.touchedIds(type, comparedAt, position)]);
  });
  return Object.values(unsettled).flat().length > MAX_UNSETTLED ? undefined : unsettled;
}
