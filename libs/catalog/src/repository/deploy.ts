import type { Catalog, Versioned } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { OBJECT_TYPES } from '../kinds.js';
import { knownCommit, knownObject } from '../lookups.js';
import { eventAbout } from '../object-events.js';
import { sameVersion, type AnyVersion, type ObjectType } from '../version.js';
import { inSafeOrder } from './commit.js';
import { assertStageHolds, moveTo } from './invariants.js';

export interface Due {
  object: Versioned;
  name: string;
  version: AnyVersion | null;
}

export function deploy(catalog: Catalog, { commitId }: { commitId: number }): CatalogEvent[] {
  knownCommit(catalog, commitId);
  if (commitId <= catalog.counters.lastDeployedCommitId) return [];

  const due = dueAsOf(catalog, OBJECT_TYPES, commitId);
  const moves = due.map(({ object, version }) => moveTo(object, 'deployed', version));
  assertStageHolds(catalog, 'deployed', moves);
  return [...deployedEvents(due, commitId), { type: 'DeploymentRecorded', data: { commitId } }];
}

/** The versions that deploying a commit puts in force. An import deploys at once, so an object may be ahead of it. */
export function dueAsOf(catalog: Catalog, types: readonly ObjectType[], commitId: number): Due[] {
  return types
    .flatMap((type) => catalog.lastCommittedBetween(type, catalog.counters.lastDeployedCommitId, commitId))
    .map((committed) => ({ ...committed, object: knownObject(catalog, committed) }))
    .filter((one) => one.commitId > one.object.deployedFrom && !sameVersion(one.object.deployed, one.version));
}

export function deployedEvents(due: Due[], commitId: number): CatalogEvent[] {
  return inSafeOrder(due).map(({ object, name, version }) =>
    eventAbout(object, 'Deployed', { name, commitId, version }),
  );
}
