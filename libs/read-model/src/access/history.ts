import type { Assignment, Cause, User } from '#catalog';
import type { ListSource } from '#rambase';
import { digestOf } from '#runtime';
import { CURRENT } from '../access-schema.js';
import { integer, text } from '../list-fields.js';
import type { Sql } from '../sql.js';

// Each row of these tables is one state, so the tables are their own history.
type Table = 'users' | 'assignments';

export interface PastState<State> extends Cause {
  sequence: number;
  from: State | null;
  to: State;
}

const statesIn =
  <State>(table: Table) =>
  (id: number): ListSource<PastState<State>> => ({
    table: `${table} AS one`,
    where: 'id = ?',
    values: [id],
    item: `json_set(cause, '$.sequence', since, '$.to', json(state),
      '$.from', json((SELECT state FROM ${table} WHERE id = one.id AND until = one.since)))`,
    fields: {
      Sequence: integer('since'),
      Type: text("(cause ->> '$.type')"),
      Time: { type: 'time', sql: "(cause ->> '$.time')" },
      UserId: integer("(cause ->> '$.userId')"),
    },
  });

export const historyOfUser = statesIn<User>('users');
export const historyOfAssignment = statesIn<Assignment>('assignments');

export type StatesAround = { from: object | null; to: object | null };

/** The state that an event replaced, and the one that it left. */
export function statesAroundEvent(sql: Sql, table: Table, id: number, sequence: number): StatesAround {
  const read = (when: string): object | null =>
    sql.json<object>(`SELECT state FROM ${table} WHERE id = ? AND ${when}`, id, sequence) ?? null;
  return { from: read('until = ?'), to: read('until > ? ORDER BY until') };
}

interface Revision {
  /** It says nothing of what was changed. The time tells it from another company's, or one from before a restore. */
  revision: string;
  time: string;
}

/** The last event of a user or an assignment that exists. */
export function revisionIn(sql: Sql, table: Table, id: number): Revision {
  const select = `SELECT since, cause ->> '$.time' FROM ${table} WHERE id = ? AND ${CURRENT(table)}`;
  const [sequence, time] = sql.row<[number, string]>(select, id)!;
  return { revision: `${sequence}-${digestOf(time).slice(0, 8)}`, time };
}
