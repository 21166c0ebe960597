import type { Catalog, Versioned } from '../catalog.js';
import { perType, referencesOf, refersTo } from '../kinds.js';
import { knownObject } from '../lookups.js';
import { Refusal } from '../refusal.js';

/** Refuses unless committing these does just what the list of changes showed at that position. */
export function assertAsReviewed(catalog: Catalog, chosen: Versioned[], reviewedAt: number): void {
  assertReached(catalog, reviewedAt);

  const checked = perType(() => new Set<number>());
  const assertUnchanged = ({ type, id, name, changedAt }: Versioned): void => {
    if (changedAt > reviewedAt) throw new Refusal('changedSinceReview', [name, id, reviewedAt]).about(type);
    checked[type].add(id);
  };
  chosen.forEach(assertUnchanged);

  // A reviewer knows a duty or a module that a version gains by the name of its working copy.
  for (const { type, name, working, committed } of chosen) {
    for (const gained of referencesOf(type, working)) {
      if (checked[gained.type].has(gained.id) || refersTo(type, committed, gained)) continue;
      const definition = knownObject(catalog, gained);
      assertUnchanged(definition);

      const committedName = definition.committed?.name ?? definition.name;
      if (committedName === definition.name) continue;
      throw new Refusal('reviewedUnderOtherName', [name, definition.name, gained.id, committedName]).about(gained.type);
    }
  }
}

export function assertReached({ counters: { position } }: Catalog, reviewedAt: number): void {
  if (reviewedAt > position) throw new Refusal('reviewAhead', [reviewedAt, position]);
}
