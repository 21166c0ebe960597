import { OBJECT_EVENTS, type EventData, type EventType, type Stage } from '#catalog';
import type { AuditEntry } from '#contract';
import type { ListField, ListSource } from '#rambase';
import { STILL } from '../access-schema.js';
import { identity, integer, loose, prose, text } from '../list-fields.js';
import type { Sql } from '../sql.js';
import { ROWS_OF_PEOPLE } from './history-rows.js';

type FromRow = 'sequence' | 'time' | 'type' | 'objectType' | 'objectId' | 'name' | 'commitId' | 'reason';

export interface TrailEntry extends Pick<AuditEntry, FromRow> {
  changeEnd: number;
  userId: number;
  stage: Stage | null;
  subjectUserId: number | null;
}

export const ENTRY_FIELDS = `'sequence', sequence, 'changeEnd', change_end, 'time', time, 'userId', user_id,
  'type', event_type, 'objectType', type, 'objectId', id, 'name', name, 'subjectUserId', subject_id,
  'commitId', commit_id, 'reason', reason, 'stage', stage`;

export const TYPES_OF_PEOPLE = ['user', 'userAssignment'];

const needs = 'access:read';

const coded = (column: string, ofPeople: string[]): ListField => ({
  ...text(column, `lower(${column})`),
  withheld: { values: ofPeople.map((value) => value.toLowerCase()), needs },
});

const ofSubject = (column: string): string =>
  `(SELECT ${column} FROM users WHERE id = history.subject_id AND until = ${STILL})`;

const RENAMING_EVENTS: EventType[] = [...Object.values(OBJECT_EVENTS.Updated), 'UserUpdated'];
const MAY_RENAME = `event_type IN (${RENAMING_EVENTS.map((type) => `'${type}'`).join(', ')})`;

const FORMER_NAME = `iif(${MAY_RENAME}, nullif((
  SELECT name FROM history AS earlier
  WHERE type = history.type AND id = history.id AND stage IS history.stage AND sequence < history.sequence
  ORDER BY sequence DESC LIMIT 1), name), NULL)`;

/** A search passes over every row, and SQLite folds plain ASCII much faster by itself. */
const name = (sql: string): ListField =>
  loose(prose(sql, `iif(length(${sql}) IS octet_length(${sql}), lower(${sql}), fold(${sql}))`));

/** A company's every change. The item leaves out the versions, which would make each sort carry them. */
export const auditTrail = ({ withPeople }: { withPeople: boolean }): ListSource<TrailEntry> => ({
  table: 'history',
  where: withPeople ? 'TRUE' : 'subject_id IS NULL',
  values: [],
  item: `json_object(${ENTRY_FIELDS})`,
  fields: {
    // One event of version 1 may have many rows.
    Sequence: identity(integer('sequence')),
    Time: { type: 'time', sql: 'time' },
    UserId: integer('user_id'),
    Type: coded('event_type', Object.keys(ROWS_OF_PEOPLE)),
    ObjectType: { ...coded('type', TYPES_OF_PEOPLE), sortBy: 'type', isIdentity: true },
    ObjectId: identity(integer('id')),
    Name: name('name'),
    FormerName: loose(prose(FORMER_NAME, `iif(${MAY_RENAME}, fold(${FORMER_NAME}), NULL)`)),
    SubjectUserId: { ...loose(integer('subject_id')), needs },
    SubjectUsername: { ...loose(prose(ofSubject('username'), ofSubject('username_folded'))), needs },
    CommitId: loose(integer('commit_id')),
    Reason: loose(text('reason', 'reason')),
  },
});

export type Restore = Pick<EventData['LogRestored'], 'restoredTo'> & { time: string };

/** It follows an index, which a filter on the whole history would not. */
export const lastRestore = ({ sql }: { sql: Sql }): Restore | undefined =>
  sql.json(`SELECT json_object('time', time, 'restoredTo', version ->> '$.restoredTo') FROM history
    WHERE type = 'log' ORDER BY id DESC`);
