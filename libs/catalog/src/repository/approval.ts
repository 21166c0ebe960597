import { checked, committedBetween, knownCommit, knownObject, Refusal, sameVersion, type Approval } from '../core.js';
import type { Catalog, CatalogEvent } from '../core.js';
import { assertReached } from './commit.js';
import { pendingAsOf, type PendingVersion } from './pending.js';

// An approval is of the company as of one commit: of all that deploying it would put in force, and of that together.

interface ApproveCommand {
  commitId: number;
  comment?: string | null;
  /** The position of the list of what is due that the approver saw. */
  reviewedAt?: number | null;
  /** Every id that the approver is known by. The first is the one that the event will bear. */
  approverIds: number[];
}

export function approve(catalog: Catalog, { commitId, approverIds, ...sent }: ApproveCommand): CatalogEvent[] {
  const { userId: makerId, approvals } = knownCommit(catalog, commitId);
  const comment = checked.comment(sent.comment);
  if (approverIds.includes(makerId)) throw new Refusal('approverMadeCommit', [commitId]);

  const due = pendingAsOf(catalog, commitId);
  for (const one of due) {
    if (!contributorsTo(catalog, one, commitId).some((userId) => approverIds.includes(userId))) continue;
    throw new Refusal('approverIsAuthor', [commitId, one.name, one.object.id]).about(one.object.type);
  }

  if (typeof sent.reviewedAt === 'number') assertDueAsReviewed(catalog, due, sent.reviewedAt);

  const earlier = approvals.find((approval) => approval.userId === approverIds[0] && stillCounts(approval, due));
  if (earlier && (comment ?? earlier.comment) === earlier.comment) return [];
  // A change that a later deployment has replaced is not due, so its own author could approve it, and then promote it.
  if (isOvertaken(catalog, commitId)) throw new Refusal('commitSuperseded', [commitId]);

  return [{ type: 'CommitApproved', data: { commitId, private: { comment } } }];
}

/** Whether a second person has agreed to what deploying a commit puts in force. */
export function isApproved(catalog: Catalog, commitId: number, due: PendingVersion[]): boolean {
  if (due.length === 0) return true;

  // It is not enough that each version was approved: a later commit could take back the part that made it safe.
  const approvedId = catalog.approvedCommitIds(catalog.counters.lastDeployedCommitId, commitId).at(-1);
  if (approvedId === undefined || differ(catalog, approvedId, commitId)) return false;
  return catalog.commit(approvedId)!.approvals.some((approval) => stillCounts(approval, due));
}

/** Whether a company that needs approvals may promote this commit. A later deployment may have passed over it unseen. */
export function isApprovedForPromotion(catalog: Catalog, commitId: number): boolean {
  return isOvertaken(catalog, commitId)
    ? catalog.commit(commitId)!.approvals.length > 0
    : isApproved(catalog, commitId, pendingAsOf(catalog, commitId));
}

/** A commit never changes, but what it is compared with does, with each deployment. */
function assertDueAsReviewed(catalog: Catalog, due: PendingVersion[], reviewedAt: number): void {
  assertReached(catalog, reviewedAt);
  const moved = due.find(({ object }) => object.deployedAt > reviewedAt);
  if (moved)
    throw new Refusal('changedSinceReview', [moved.name, moved.object.id, reviewedAt]).about(moved.object.type);
}

/** An approval lapses when one of its objects is deployed again, since it could then give back what that removed. */
const stillCounts = ({ position }: Approval, due: PendingVersion[]): boolean =>
  due.every(({ object }) => object.deployedAt < position);

/** Something of a later commit is deployed. An import from before approvals were needed moved no counter. */
export function isOvertaken(catalog: Catalog, commitId: number): boolean {
  const { lastDeployedCommitId, lastCommitId } = catalog.counters;
  if (commitId < lastDeployedCommitId) return true;
  const later = committedBetween(catalog, commitId, lastCommitId);
  return later.some((committed) => knownObject(catalog, committed).deployedFrom > commitId);
}

function differ(catalog: Catalog, earlierId: number, laterId: number): boolean {
  return committedBetween(catalog, earlierId, laterId).some(
    (later) => !sameVersion(later.version, catalog.committedAsOf(later, earlierId)?.version ?? null),
  );
}

/** Who has written, committed or imported a version of an object since the deployed one, up to a commit. */
function contributorsTo(catalog: Catalog, { object }: PendingVersion, upTo: number): number[] {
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

export function requireApproval({ counters }: Catalog): CatalogEvent[] {
  return counters.needsApproval ? [] : [{ type: 'ApprovalRequired', data: {} }];
}

export function liftApproval({ counters }: Catalog, givenReason: string): CatalogEvent[] {
  const reason = checked.comment(givenReason);
  if (reason === null) throw new Refusal('required', ['reason']);
  return counters.needsApproval ? [{ type: 'ApprovalLifted', data: { private: { reason } } }] : [];
}
