import type { Catalog } from '../catalog.js';
import { sameVersion } from '../version.js';
import type { Due } from './due.js';

/** Who has written, committed or imported a version of an object since the deployed one, up to a commit. */
export function handsIn(catalog: Catalog, { object }: Due, upTo: number): number[] {
  const inForce = new Set(
    catalog.committedAsOf(object, object.deployedFrom)?.importers.map(({ importId }) => importId),
  );
  // To put back what is in force, as in turning a change down, is no part of the next change.
  const versions = catalog
    .committedAfter(object, object.deployedFrom)
    .filter(
      ({ isChange, commitId, version }) => isChange && commitId <= upTo && !sameVersion(version, object.deployed),
    );

  return versions.flatMap(({ commitId, authors, importers }) => {
    const unseen = importers.filter(({ importId }) => !inForce.has(importId));
    return [catalog.commit(commitId)!, ...authors, ...unseen].map(({ userId }) => userId);
  });
}
