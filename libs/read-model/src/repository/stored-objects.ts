import { nameKey, type ObjectType, type Stage, type Versioned } from '#catalog';
import { sortKey } from '#rambase';
import { tableOf } from '../schema.js';
import { METERED, type Sql } from '../sql.js';
import { saveObjectRow } from './object-rows.js';

/** The objects of one type. An object that many events touch in a row is written once, after the last. */
export class StoredObjects {
  private readonly unwritten = new Map<number, { object: Versioned; inRow: Versioned | undefined }>();
  private readonly table: string;
  private readonly queries: Record<Stage | 'id' | 'key', string>;

  constructor(
    private readonly sql: Sql,
    type: ObjectType,
  ) {
    this.table = tableOf(type);
    const where = `SELECT state FROM ${this.table} WHERE`;
    this.queries = {
      id: `${where} id = ?`,
      key: `${where} key = ?1
        UNION ALL ${where} id IN (SELECT id FROM former_keys WHERE type = '${type}' AND key = ?1)`,
      // One half for each of the two indexes that hold working names.
      working: `${where} working_key = ?1 AND name_folded = ?1 AND name_eng = ?2
        UNION ALL ${where} working_key = ?1 AND working_key != name_folded`,
      committed: `${where} committed_key = ?`,
      deployed: `${where} deployed_key = ?`,
    };
  }

  get(id: number): Versioned | undefined {
    return this.unwritten.get(id)?.object ?? this.sql.json(this.queries.id, id);
  }

  keyed(key: string): Versioned[] {
    return this.written().jsonRows(this.queries.key, key);
  }

  named(stage: Stage, name: string): Versioned | undefined {
    const key = nameKey(name);
    return this.written().json(this.queries[stage], ...(stage === 'working' ? [key, sortKey(key, 'eng')] : [key]));
  }

  flagged(flag: 'is_changed' | 'is_pending'): Versioned[] {
    return this.written().jsonRows(
      `SELECT state FROM ${this.table} WHERE ${flag} AND ${METERED} ORDER BY type_folded, id`,
    );
  }

  liveIds(): number[] {
    const sql = `SELECT id FROM ${this.table} WHERE coalesce(working_key, committed_key, deployed_key) IS NOT NULL`;
    return this.written().column(`${sql} AND ${METERED} ORDER BY id`);
  }

  save(object: Versioned, before: Versioned | undefined): void {
    const earlier = this.unwritten.get(object.id);
    this.unwritten.set(object.id, { object, inRow: earlier ? earlier.inRow : before });
  }

  /** The connection, once its rows have all that was saved. */
  written(): Sql {
    if (this.unwritten.size === 0) return this.sql;
    for (const { object, inRow } of this.unwritten.values()) saveObjectRow(this.sql, object, inRow);
    this.forgetUnwritten();
    return this.sql;
  }

  forgetUnwritten(): void {
    this.unwritten.clear();
  }
}
