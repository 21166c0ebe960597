import { digestOf } from '#runtime';
import { CURRENT } from './access/in-force.js';
import type { Sql } from './sql.js';

interface Revision {
  /** It says nothing of what was changed. The time tells it from another company's, or one from before a restore. */
  revision: string;
  time: string;
}

/** The last event of a user or an assignment that exists. */
export function revisionIn(sql: Sql, table: 'users' | 'assignments', id: number): Revision {
  const select = `SELECT since, cause ->> '$.time' FROM ${table} WHERE id = ? AND ${CURRENT(table)}`;
  const [sequence, time] = sql.row<[number, string]>(select, id)!;
  return { revision: `${sequence}-${digestOf(time).slice(0, 8)}`, time };
}
