import { checked, committedBetween, countOf, distinctFaults, isChanged, KINDS, knownCommit } from '../core.js';
import { knownObject, MAX_TEXT_LENGTH, movesAt, Refusal, sameVersion, type AnyVersion, type Catalog } from '../core.js';
import type { CatalogEvent, CommittedVersion, Reason, Versioned } from '../core.js';
import { commitEvents, inSafeOrder } from './commit.js';
import { brokenRules, stageFaults } from './invariants.js';
import { assertRevision, assertUnused, moveWorkingCopy, type Addressed } from './working-copy.js';

export function discard(catalog: Catalog, addressed: Addressed): CatalogEvent[] {
  const object = knownObject(catalog, addressed);
  assertRevision(object, addressed);
  return returnTo(catalog, object, object.committed, 'discard');
}

export function restore(catalog: Catalog, addressed: Addressed, commitId: number): CatalogEvent[] {
  const object = knownObject(catalog, addressed);
  assertRevision(object, addressed);
  knownCommit(catalog, commitId);
  return returnTo(catalog, object, catalog.committedAsOf(object, commitId)?.version ?? null, 'restore');
}

/** Names, levels and references may have moved on since an old version was the working copy. */
function returnTo(catalog: Catalog, object: Versioned, version: AnyVersion | null, reason: Reason): CatalogEvent[] {
  if (object.working && !version) assertUnused(catalog, object);

  const [fault] = stageFaults(catalog, 'working', movesAt('working', [{ object, version }]));
  if (fault?.code === 'nameHeldByWorking') throw new Refusal(KINDS[object.type].nameTaken, [version!.name], [fault]);
  if (fault) throw fault;
  return moveWorkingCopy(object, version, reason);
}

/** A new commit that puts back what one commit changed. */
export function revert(catalog: Catalog, command: { commitId: number; message?: string | null }): CatalogEvent[] {
  const { id: commitId, message: reverted } = knownCommit(catalog, command.commitId);
  const fallback = [...`Revert commit ${commitId}: ${reverted}`].slice(0, MAX_TEXT_LENGTH).join('');
  const message = checked.message(command.message ?? fallback);

  const undone = committedBetween(catalog, commitId - 1, commitId)
    .map((made) => ({ made, version: catalog.committedAsOf(made, commitId - 1)?.version ?? null }))
    .filter(({ made, version }) => !sameVersion(made.version, version))
    .map(({ made, version }) => ({ object: knownObject(catalog, made), made, version }));
  if (undone.length === 0) throw new Refusal('nothingToCommit');

  const touched = distinctFaults(undone, ({ object, made }) => laterChanges(catalog, object, made));
  const faults = touched.length > 0 ? touched : brokenRules(catalog, { working: undone, committed: undone });
  if (faults.length > 0) throw new Refusal('revertConflicts', [commitId, countOf(faults)], faults);

  return [
    ...inSafeOrder(undone).flatMap(({ object, version }) => moveWorkingCopy(object, version, 'restore')),
    ...commitEvents(catalog, undone, { message, revertedCommitId: commitId }),
  ];
}

/** A later commit that has itself been reverted is not in the way, so commits can be undone from the last one back. */
function laterChanges(catalog: Catalog, object: Versioned, made: CommittedVersion): Refusal[] {
  const { type, id, name } = object;
  const unreverted: number[] = [];
  let last = made.version;
  for (const { commitId, version } of catalog.committedAfter(object, made.commitId)) {
    if (sameVersion(last, version)) continue;
    last = version;
    if (catalog.commit(commitId)!.revertedCommitId === unreverted.at(-1)) unreverted.pop();
    else unreverted.push(commitId);
  }
  if (unreverted.length > 0) return [new Refusal('changedSinceCommit', [name, id, unreverted.at(-1)!]).about(type)];
  return isChanged(object) ? [new Refusal('hasUncommittedEdit', [name, id]).about(type)] : [];
}
