import { eventAbout, knownObject, movesAt, OBJECT_TYPES, sameVersion, type Catalog } from '../core.js';
import type { CatalogEvent, Move, NextVersion, ObjectType } from '../core.js';
import { inSafeOrder } from './commit.js';

/** A version that is to come into force. */
export interface PendingVersion extends NextVersion {
  name: string;
}

/** The versions that deploying a commit puts in force. An import deploys at once, so an object may be ahead of it. */
export function pendingAsOf(
  catalog: Catalog,
  commitId: number,
  types: readonly ObjectType[] = OBJECT_TYPES,
): PendingVersion[] {
  return types
    .flatMap((type) => catalog.lastCommittedBetween(type, catalog.counters.lastDeployedCommitId, commitId))
    .map((committed) => ({ ...committed, object: knownObject(catalog, committed) }))
    .filter((one) => one.commitId > one.object.deployedFrom && !sameVersion(one.object.deployed, one.version));
}

export const movesOf = (due: PendingVersion[]): Move[] => movesAt('deployed', due);

/** Makes a `RoleTemplateDeployed`, `DutyDeployed` or `ModuleDeployed` for each. */
export function deployedEvents(due: PendingVersion[], commitId: number): CatalogEvent[] {
  return inSafeOrder(due).map(({ object, name, version }) =>
    eventAbout(object, 'Deployed', { name, commitId, version }),
  );
}
