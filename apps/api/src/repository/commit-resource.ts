import { knownCommit, type Approval as StoredApproval, type NameOfUser } from '#catalog';
import type { Approval, Commit, ObjectCommit } from '#contract';
import type { StoredCatalog, StoredCommit } from '#read-model';
import type { Call } from '../http/call.js';
import { userReference } from '../system/user-reference.js';
import { Changes, inVersion1, namedAuthors } from './changes.js';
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
): Omit<Commit | ObjectCommit, 'changes'> {
  const { id, message, time, userId, templateCount, logId, dutyCount, moduleCount, source, revertedCommitId } = stored;
  const path = `/system/repository/commits/${id}`;
  return {
    commitId: id,
    message,
    time,
    committedBy: userReference(call, userId),
    templateCount,
    logId,
    commitLink: call.link(path),
    dutyCount,
    moduleCount,
    ...(call.isVersion2 && {
      changesLink: call.link(`${path}/changes`),
      authors: namedAuthors(stored.authors, nameOf),
      source,
      revertedCommitId,
      approvals: stored.approvals.map((approval) => approvalResource(call, id, approval, nameOf)),
      awaitsApproval: needsApproval && isUnapproved(catalog, stored),
    }),
  };
}

const isUnapproved = (catalog: StoredCatalog, { id, approvals }: StoredCommit): boolean =>
  approvals.length === 0 && id > catalog.counters.lastDeployedCommitId && catalog.hasUndeployedChange(id);

export function approvalResource(
  call: Call,
  commitId: number,
  { userId, time, comment }: StoredApproval,
  nameOf: NameOfUser,
): Approval {
  return { commitId, approvedBy: { ...userReference(call, userId), name: nameOf(userId) ?? null }, time, comment };
}

/** Version 1 has all of its templates. Version 2 has one page, and a link to all. */
export function commitWithChanges(context: CommitContext, id: number): Commit | ObjectCommit {
  const { call, catalog, nameOf } = context;
  knownCommit(catalog, id);
  const changeOf = new Changes(catalog, nameOf).ofCommit(id);
  const changes = call.isVersion2
    ? catalog.changesOf(id, MAX_TOP).map(changeOf)
    : catalog
        .lastCommittedBetween('roleTemplate', id - 1, id)
        .filter(({ isChange }) => isChange)
        .map((committed) => inVersion1(changeOf(committed)));
  return { ...commitResource(context, catalog.commit(id)!), changes } as Commit | ObjectCommit;
}
