import { knownCommit, type Approval as StoredApproval } from '#catalog';
import type { Approval, ObjectCommit } from '#contract';
import type { StoredCatalog, StoredCommit } from '#read-model';
import type { Call } from '../http/index.js';
import { Changes, namedAuthors } from './changes.js';

const MAX_CHANGES_SHOWN = 1000;

export function commitResource(
  call: Call,
  catalog: StoredCatalog,
  stored: StoredCommit,
): Omit<ObjectCommit, 'changes'> {
  const { id, message, time, templateCount, logId, dutyCount, moduleCount, source, revertedCommitId } = stored;
  const path = `/system/repository/commits/${id}`;
  return {
    commitId: id,
    message,
    time,
    committedBy: call.authorAt(stored),
    templateCount,
    logId,
    commitLink: call.link(path),
    dutyCount,
    moduleCount,
    changesLink: call.link(`${path}/changes`),
    authors: namedAuthors(stored.authors, call.nameOf),
    source,
    revertedCommitId,
    approvals: stored.approvals.map((approval) => approvalResource(call, id, approval)),
    awaitsApproval: call.needsApproval(catalog) && isUnapproved(catalog, stored),
  };
}

const isUnapproved = (catalog: StoredCatalog, { id, approvals }: StoredCommit): boolean =>
  approvals.length === 0 && id > catalog.counters.lastDeployedCommitId && catalog.hasUndeployedChange(id);

export function approvalResource(call: Call, commitId: number, approval: StoredApproval): Approval {
  return { commitId, approvedBy: call.authorAt(approval), time: approval.time, comment: approval.comment };
}

/** With one page of them. Its `changesLink` leads to all. */
export function commitWithChanges(call: Call, catalog: StoredCatalog, id: number): ObjectCommit {
  knownCommit(catalog, id);
  const changes = catalog.changesOf(id, MAX_CHANGES_SHOWN).map(new Changes(catalog, call.nameOf).ofCommit(id));
  return { ...commitResource(call, catalog, catalog.commit(id)!), changes };
}
