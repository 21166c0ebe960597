import { ApiError } from '#contract';
import { judgedAssignment, revisionIn, type JudgedAssignment, type StoredCatalog } from '#read-model';
import { digestOf } from '#runtime';
import { entityTag, isInIfNoneMatch, revisionsToMatch, type Call } from '../http/index.js';

// The ETags of users and assignments. A tag that stays the same after a write confirms that what was written was there
// already. So seeing one needs access:read, and so does a condition on one.

interface Tag {
  noun: 'user' | 'userAssignment';
  id: number;
  revision: string;
  etag: string;
}

export function userTag({ sql }: StoredCatalog, id: number): Tag {
  const { revision } = revisionIn(sql, 'users', id);
  return { noun: 'user', id, revision, etag: entityTag(revision) };
}

/** It is judged as of its last event, so no clock has a part in the tag. `status` is the one that it had then. */
export function assignmentTag({ sql }: StoredCatalog, id: number): Tag & Pick<JudgedAssignment, 'status'> {
  const { revision, time } = revisionIn(sql, 'assignments', id);
  const { status, username, roleName, notInForceBecause } = judgedAssignment(sql, id, time);
  const borrowed = digestOf(JSON.stringify([username, roleName, notInForceBecause])).slice(0, 8);
  return { noun: 'userAssignment', id, revision, etag: entityTag(revision, borrowed), status };
}

export const tagHeader = (call: Call, { etag }: Tag): Record<string, string> => (call.seesPeople ? { ETag: etag } : {});

/** For a write, in its transaction. One without conditions is never stopped here. */
export function assertConditionsHold(call: Call, tagOf: () => Tag): void {
  const revisions = revisionsToMatch(call.request);
  if (!revisions && call.request.header('if-none-match') === undefined) return;

  call.require('access:read');
  const { noun, id, revision, etag } = tagOf();
  if (isInIfNoneMatch(call.request, etag)) throw new ApiError('unwantedMatch');
  if (revisions && !revisions.includes(revision)) throw new ApiError('staleRevision', [id], [], noun);
}
