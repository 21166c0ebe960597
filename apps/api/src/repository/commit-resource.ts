import { knownCommit, type NameOfUser } from '#catalog';
import type { Commit, ObjectCommit } from '#contract';
import type { StoredCatalog, StoredCommit } from '#read-model';
import type { Call } from '../http/call.js';
import { userReference } from '../system/user-reference.js';
import { Changes, inVersion1, namedAuthors } from './changes.js';
import { MAX_TOP } from './operations.js';

export function commitResource(
  call: Call,
  stored: StoredCommit,
  nameOf: NameOfUser,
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
    }),
  };
}

/** Version 1 has all of its templates, as it always had. Version 2 has one page, and a link to all. */
export function commitWithChanges(
  call: Call,
  catalog: StoredCatalog,
  id: number,
  nameOf: NameOfUser,
): Commit | ObjectCommit {
  knownCommit(catalog, id);
  const changeOf = new Changes(catalog, nameOf).ofCommit(id);
  const changes = call.isVersion2
    ? catalog.changesOf(id, MAX_TOP).map(changeOf)
    : catalog
        .lastCommittedBetween('roleTemplate', id - 1, id)
        .filter(({ isChange }) => isChange)
        .map((committed) => inVersion1(changeOf(committed)));
  return { ...commitResource(call, catalog.commit(id)!, nameOf), changes } as Commit | ObjectCommit;
}
