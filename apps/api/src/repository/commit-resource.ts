import { knownCommit, type Approval as StoredApproval, type NameOfUser } from '#catalog';
import type { Approval, ObjectCommit } from '#contract';
import type { StoredCatalog, StoredCommit } from '#read-model';
import type { Call } from '../http/call.js';
import { authorAt } from '../system/user-reference.js';
import { Changes, namedAuthors } from './changes.js';
import { MAX_TOP } from './operations.js';

/** What a commit's answer takes from outside the commit. */
export interface CommitContext {
  call: Call;
  catalog: StoredCatalog;
  nameOf: NameOfUser;
  needsApproval: boolean;
}

export function commitResource(
  { call, catalog, nameOf, needsApproval }: CommitContext,
  stored: StoredCommit,
): Omit<ObjectCommit, 'changes'> {
  const { id, message, time, templateCount, logId, dutyCount, moduleCount, source, revertedCommitId } = stored;
  const path = `/system/repository/commits/${id}`;
  return {
    commitId: id,
    message,
    time,
    committedBy: authorAt(call, nameOf, stored),
    templateCount,
    logId,
    commitLink: call.link(path),
    dutyCount,
    moduleCount,
    changesLink: call.link(`${path}/changes`),
    authors: namedAuthors(stored.authors, nameOf),
    source,
    revertedCommitId,
    approvals: stored.approvals.map((approval) => approvalResource(call, id, approval, nameOf)),
    awaitsApproval: needsApproval && isUnapproved(catalog, stored),
  };
}

const isUnapproved = (catalog: StoredCatalog, { id, approvals }: StoredCommit): boolean =>
  approvals.length === 0 && id > catalog.counters.lastDeployedCommitId && catalog.hasUndeployedChange(id);

export function approvalResource(call: Call, commitId: number, approval: StoredApproval, nameOf: NameOfUser): Approval {
  return { commitId, approvedBy: authorAt(call, nameOf, approval), time: approval.time, comment: approval.comment };
}

/** With one page of them. Its `changesLink` leads to all. */
export function commitWithChanges(context: CommitContext, id: number): ObjectCommit {
  const { catalog, nameOf } = context;
  knownCommit(catalog, id);
  const changes = catalog.changesOf(id, MAX_TOP).map(new Changes(catalog, nameOf).ofCommit(id));
  return { ...commitResource(context, catalog.commit(id)!), changes };
}
