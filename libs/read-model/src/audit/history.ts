import type { ObjectId, ObjectType, PlacedEvent, Stage, Versions } from '#catalog';
import type { Person } from '#event-log';
import { stored, type Sql } from '../sql.js';
import { historyRowOf } from './history-rows.js';

/** Who did what, and when. */
export class History {
  constructor(private readonly sql: Sql) {}

  record(event: PlacedEvent): void {
    const row = historyRowOf(event, this.sql);
    if (!row) return;

    const { sequence, changeEnd, type, time, userId } = event;
    const { reason = null, commitId = null, stage = null, name = null, subjectId = null, version = null } = row;
    const sql = 'INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)';
    const cause = [sequence, row.type, row.id, changeEnd, type, time, userId];
    this.sql.run(sql, ...cause, reason, commitId, stage, name, subjectId, stored(version));
  }

  recordAuthor(userId: number): void {
    this.sql.run('INSERT OR IGNORE INTO authors VALUES (?)', userId);
  }

  authorIds(): number[] {
    return this.sql.column('SELECT user_id FROM authors');
  }

  /** A person's latest name stands. A client does not displace the person whose id it was given. */
  recordWriter(userId: number, person: Person | undefined): void {
    this.sql.run(
      `INSERT OR ${person ? 'REPLACE' : 'IGNORE'} INTO writers VALUES (?, ?)`,
      userId,
      stored(person ?? null),
    );
  }

  /** Who has written here under an id that a person could have. Authors who only came with a bundle have not. */
  writer(userId: number): Person | 'client' | undefined {
    return this.sql.json(`SELECT coalesce(person, '"client"') FROM writers WHERE user_id = ?`, userId);
  }

  /** Tells whether the id had another name at first. */
  recordClientName(userId: number, name: string, sequence: number): boolean {
    const named = 'SELECT name FROM client_names WHERE user_id = ?1 ORDER BY since';
    const [first, last] = this.sql.row<(string | null)[]>(`SELECT (${named}), (${named} DESC)`, userId)!;
    if (name !== last) this.sql.run('INSERT INTO client_names VALUES (?, ?, ?)', userId, sequence, name);
    return name !== (first ?? name);
  }

  /** Events from before the first name was stored count as that client's too. */
  clientName(userId: number, position: number): string | undefined {
    const named = 'SELECT name FROM client_names WHERE user_id = ?1';
    const sql = `SELECT coalesce((${named} AND since <= ?2 ORDER BY since DESC), (${named} ORDER BY since))`;
    return this.sql.row<[string | null]>(sql, userId, position)![0] ?? undefined;
  }

  /** Everyone who has written here after signing on. */
  people(): Person[] {
    return this.sql.json('SELECT json_group_array(json(person)) FROM writers WHERE person IS NOT NULL')!;
  }

  /** After the changes that had ended by that position. */
  versionAt<Type extends ObjectType>(
    { type, id }: ObjectId<Type>,
    stage: Stage,
    position: number,
  ): Versions[Type] | null {
    const sql = `SELECT version FROM history
      WHERE type = ?1 AND id = ?2 AND stage = ?3 AND sequence <= ?4 AND change_end <= ?4 ORDER BY sequence DESC`;
    return this.sql.json<Versions[Type]>(sql, type, id, stage, position) ?? null;
  }
}
