import type { CommittedVersion, Versioned } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { identity, integer, loose, NAME, prose, state, text } from '../list-fields.js';
import type { StoredCommit } from '../projection/stored-catalog.js';
import { ofItsObject } from '../schema.js';

const kind = (from: string, to: string): ListField =>
  text(`CASE WHEN ${to}_key IS NULL THEN 'deleted' WHEN ${from}_key IS NULL THEN 'created' ELSE 'changed' END`);

const CHANGE_FIELDS = { Name: NAME, Kind: kind('committed', 'working') };

const PENDING_FIELDS = {
  Name: prose(`coalesce(${state('committed.name')}, ${state('deployed.name')})`),
  Kind: kind('deployed', 'committed'),
  CommitId: integer(state('committedIn')),
};

const objectIdentity = (objectType: ListField): Record<string, ListField> => ({
  ObjectType: identity(objectType),
  ObjectId: identity(integer('id')),
});

function objectsWhere(where: string, fields: Record<string, ListField>): ListSource<Versioned> {
  const all = { ...objectIdentity(text('type_folded', 'type_folded')), ...fields };
  return { table: 'objects', where, values: [], item: 'state', fields: all };
}

export const CHANGES = objectsWhere('is_changed', CHANGE_FIELDS);
export const PENDING_DEPLOYMENTS = objectsWhere('is_pending', PENDING_FIELDS);

export const COMMITS: ListSource<StoredCommit> = {
  table: 'commits',
  where: 'TRUE',
  values: [],
  item: 'state',
  fields: {
    CommitId: integer('id'),
    Message: loose(prose(state('message'))),
    Time: { type: 'time', sql: state('time') },
    UserId: integer(state('userId')),
  },
};

export const changesOfCommit = (commitId: number): ListSource<CommittedVersion> => ({
  table: 'committed_versions',
  where: 'commit_id = ? AND is_change',
  values: [commitId],
  item: 'state',
  fields: { ...objectIdentity({ ...text('type'), sortBy: 'type' }), Name: prose(state('name')) },
});

/** What `pendingAsOf` gives, page by page. */
export const pendingInCommit = (commitId: number, lastDeployedCommitId: number): ListSource<CommittedVersion> => ({
  ...changesOfCommit(commitId),
  table: 'committed_versions AS one',
  where: `commit_id > :deployed AND commit_id <= :commitId AND NOT EXISTS (
      SELECT 1 FROM committed_versions
      WHERE type = one.type AND id = one.id AND commit_id > one.commit_id AND commit_id <= :commitId)
    AND ${ofItsObject(`one.commit_id > own.state ->> '$.deployedFrom' AND one.state -> '$.version' != own.state -> '$.deployed'`)}`,
  values: [],
  named: { commitId, deployed: lastDeployedCommitId },
});
