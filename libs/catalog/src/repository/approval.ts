import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked } from '../fields.js';
import { OBJECT_TYPES } from '../kinds.js';
import { knownCommit } from '../lookups.js';
import { Refusal } from '../refusal.js';
import { sameVersion } from '../version.js';
import { dueAsOf, type Due } from './due.js';

// An approval is of the company as of one commit: of all that deploying it would put in force, and of that together.

export interface ApproveCommand {
  commitId: number;
  comment?: string | null;
  /** Every id that the approver is known by. The first is the one that the event will bear. */
  approverIds: number[];
}

export function approve(catalog: Catalog, { commitId, approverIds, ...sent }: ApproveCommand): CatalogEvent[] {
  const { userId: makerId, approvals } = knownCommit(catalog, commitId);
  const comment = checked.comment(sent.comment);
  const earlier = approvals.find(({ userId }) => userId === approverIds[0]);
  const { lastDeployedCommitId } = catalog.counters;

  if (approverIds.includes(makerId)) throw new Refusal('approverMadeCommit', [commitId]);
  for (const { userId, due } of handsIn(catalog, commitId, dueAsOf(catalog, commitId))) {
    if (!approverIds.includes(userId)) continue;
    throw new Refusal('approverIsAuthor', [commitId, due.name, due.object.id]).about(due.object.type);
  }
  if (earlier && (comment ?? earlier.comment) === earlier.comment) return [];
  // Nothing of it is due, so its authors would pass, and it could then be promoted on their word.
  if (commitId < lastDeployedCommitId) throw new Refusal('commitSuperseded', [commitId, lastDeployedCommitId]);

  return [{ type: 'CommitApproved', data: { commitId, private: { comment } } }];
}

/**
 * Whether a second person has agreed to what deploying a commit puts in force. That is judged anew, since a deployment
 * after the approval can make a version due that was not, and the approver may be its author.
 */
export function isCleared(catalog: Catalog, commitId: number, due: Due[]): boolean {
  if (due.length === 0) return true;

  // It is not enough that each version was approved: a later commit could take back the part that made it safe.
  const approvedId = catalog.approvedCommitIds(catalog.counters.lastDeployedCommitId, commitId).at(-1);
  if (approvedId === undefined || differ(catalog, approvedId, commitId)) return false;

  const bystanders = new Set(catalog.commit(approvedId)!.approvals.map(({ userId }) => userId));
  for (const { userId } of handsIn(catalog, commitId, due)) bystanders.delete(userId);
  return bystanders.size > 0;
}

/** Whether a company that needs approvals may promote this commit. A later deployment may have passed over it unseen. */
export function isClearedToLeave(catalog: Catalog, commitId: number): boolean {
  return commitId < catalog.counters.lastDeployedCommitId
    ? catalog.commit(commitId)!.approvals.length > 0
    : isCleared(catalog, commitId, dueAsOf(catalog, commitId));
}

function differ(catalog: Catalog, earlierId: number, laterId: number): boolean {
  return OBJECT_TYPES.flatMap((type) => catalog.lastCommittedBetween(type, earlierId, laterId)).some(
    (later) => !sameVersion(later.version, catalog.committedAsOf(later, earlierId)?.version ?? null),
  );
}

/** Who has written, committed or imported a version of what is due, since the one that is deployed. */
function* handsIn(catalog: Catalog, upTo: number, allDue: Due[]): Generator<{ userId: number; due: Due }> {
  const seenCommits = new Set<number>();
  for (const due of allDue) {
    const { object } = due;
    const inForce = catalog.committedAsOf(object, object.deployedFrom)?.importers ?? [];
    const versions = catalog.committedAfter(object, object.deployedFrom);

    for (const { commitId, authors, importers } of versions.filter((one) => one.isChange && one.commitId <= upTo)) {
      const unseen = importers.filter(({ importId }) => !inForce.some((known) => known.importId === importId));
      const maker = seenCommits.has(commitId) ? [] : [catalog.commit(commitId)!];
      seenCommits.add(commitId);
      for (const { userId } of [...authors, ...unseen, ...maker]) yield { userId, due };
    }
  }
}
