import type { ListField, ListSource } from '#rambase';
import { integer, loose, NAME, state, text } from '../list-fields.js';
import { templatesWhere } from '../templates/lists.js';
import { COMMIT_JSON, HISTORY_ENTRY_JSON, type Commit, type HistoryEntry } from './history.js';

const kind = (from: string, to: string): ListField =>
  text(`CASE WHEN ${to}_key IS NULL THEN 'deleted' WHEN ${from}_key IS NULL THEN 'created' ELSE 'changed' END`);

export const CHANGES = templatesWhere('is_changed', { Name: NAME, Kind: kind('committed', 'working') });

export const PENDING_DEPLOYMENTS = templatesWhere('is_pending', {
  Name: text(`coalesce(${state('committed.name')}, ${state('deployed.name')})`),
  Kind: kind('deployed', 'committed'),
  CommitId: integer(state('committedIn')),
});

const AUTHORSHIP_FIELDS: Record<string, ListField> = {
  Time: { type: 'time', sql: 'time' },
  UserId: integer('user_id'),
};

export const COMMITS: ListSource<Commit> = {
  table: 'commits',
  where: 'TRUE',
  values: [],
  item: COMMIT_JSON,
  fields: { CommitId: integer('id'), Message: loose(text('message')), ...AUTHORSHIP_FIELDS },
};

export const historyOf = (templateId: number): ListSource<HistoryEntry> => ({
  table: 'history',
  where: 'template_id = ?',
  values: [templateId],
  item: HISTORY_ENTRY_JSON,
  fields: {
    Sequence: integer('sequence'),
    Type: text('type'),
    Reason: loose(text('reason')),
    CommitId: loose(integer('commit_id')),
    ...AUTHORSHIP_FIELDS,
  },
});
