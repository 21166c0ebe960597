import type { AnyVersion, Assignment, ObjectId, User } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { digestOf } from '#runtime';
import { CURRENT } from '../access-schema.js';
import { integer, loose, text } from '../list-fields.js';
import { METERED, type Sql } from '../sql.js';
import { ENTRY_FIELDS, type TrailEntry } from './trail.js';

/** What an event replaced and what it left: two versions, two states of a user or an assignment, or only facts. */
interface States<State> {
  from: State | null;
  to: State | null;
}

export type HistoryEntry = TrailEntry & States<AnyVersion>;
export type PastState<State> = TrailEntry & States<State> & { to: State };

type Subject = TrailEntry['objectType'];
type TableOfPeople = 'users' | 'assignments';

const VERSIONS = `'to', json(version), 'from', json((
  SELECT version FROM history AS earlier
  WHERE history.stage IS NOT NULL AND type = history.type AND id = history.id AND sequence < history.sequence
    AND ${METERED} AND stage = history.stage
  ORDER BY sequence DESC))`;

const rowsIn = (table: TableOfPeople): string => `
  'from', json((SELECT state FROM ${table} WHERE id = history.id AND until = history.sequence)),
  'to', json((SELECT state FROM ${table} WHERE id = history.id AND until > history.sequence ORDER BY until))`;

/** The `States` of a row of `history`, as fields of JSON. What is about people is kept only in their own tables. */
const statesOf = (type: Subject): string =>
  type === 'user' ? rowsIn('users') : type === 'userAssignment' ? rowsIn('assignments') : VERSIONS;

export function statesAround(sql: Sql, { sequence, objectType, objectId }: TrailEntry): States<object> {
  const select = `SELECT json_object(${statesOf(objectType)}) FROM history WHERE sequence = ? AND type = ? AND id = ?`;
  return sql.json(select, sequence, objectType, objectId)!;
}

const eventsAbout = <Item>(type: Subject, id: number, fields?: Record<string, ListField>): ListSource<Item> => ({
  table: 'history',
  where: 'type = ? AND id = ?',
  values: [type, id],
  item: `json_object(${ENTRY_FIELDS}, ${statesOf(type)})`,
  fields: {
    Sequence: integer('sequence'),
    Type: text('event_type'),
    ...fields,
    Time: { type: 'time', sql: 'time' },
    UserId: integer('user_id'),
  },
});

export const historyOf = ({ type, id }: ObjectId): ListSource<HistoryEntry> =>
  eventsAbout(type, id, { Reason: loose(text('reason')), CommitId: loose(integer('commit_id')) });
export const historyOfUser = (id: number): ListSource<PastState<User>> => eventsAbout('user', id);
export const historyOfAssignment = (id: number): ListSource<PastState<Assignment>> => eventsAbout('userAssignment', id);

/**
 * The last event of a user or an assignment that exists. The revision says nothing of what was changed, and the time
 * in it tells it from another company's, or one from before a restore.
 */
export function revisionIn(sql: Sql, table: TableOfPeople, id: number): { revision: string; time: string } {
  const last = `SELECT since FROM ${table} WHERE id = ? AND ${CURRENT(table)}`;
  const [sequence, time] = sql.row<[number, string]>(
    `SELECT sequence, time FROM history WHERE sequence = (${last})`,
    id,
  )!;
  return { revision: `${sequence}-${digestOf(time).slice(0, 8)}`, time };
}
