import { distinctAuthors, initialCounters, nameKey, perType } from '#catalog';
import type { Author, Commit, CommittedVersion, Counters, LastImport, ObjectId, ObjectType, Reference } from '#catalog';
import type { Stage, Versioned, WritableCatalog } from '#catalog';
import { START, type Checkpoint } from '#event-log';
import { sortKey } from '#rambase';
import { STILL } from '../access-schema.js';
import { StoredPeople } from '../access/stored-people.js';
import { History } from '../audit/history.js';
import { Moments } from '../moments.js';
import { ofItsObject, tableOf } from '../schema.js';
import { METERED, type Sql } from '../sql.js';
import { ObjectRows } from './object-rows.js';
import { recordDeployment } from './timeline.js';

interface Progress {
  checkpoint: Checkpoint;
  counters: Counters;
}

export type StoredCommit = Commit & { authors: Author[] };

const OBJECTS = perType((type) => {
  const where = `SELECT state FROM ${tableOf(type)} WHERE`;
  return {
    keyed: `${where} key = ?1
      UNION ALL ${where} id IN (SELECT id FROM former_keys WHERE type = '${type}' AND key = ?1)`,
    // One half for each of the two indexes that hold working names.
    working: `${where} working_key = ?1 AND name_folded = ?1 AND name_eng = ?2
      UNION ALL ${where} working_key = ?1 AND working_key != name_folded`,
    committed: `${where} committed_key = ?`,
    deployed: `${where} deployed_key = ?`,
    changed: `${where} is_changed AND ${METERED} ORDER BY type_folded, id`,
    pending: `${where} is_pending AND ${METERED} ORDER BY type_folded, id`,
    liveIds: `SELECT id FROM ${tableOf(type)}
      WHERE coalesce(working_key, committed_key, deployed_key) IS NOT NULL AND ${METERED} ORDER BY id`,
  };
});

const conflictsBy = (column: string): string => `SELECT duty_id, rival_id FROM duty_conflicts
  WHERE ${column} IN (SELECT value FROM json_each(?1)) AND until = ${STILL} AND ${METERED}`;

const CONFLICTS_OF = `${conflictsBy('duty_id')} UNION ${conflictsBy('rival_id')}`;

/** One company's state, through one SQLite connection. It answers the rules from indexes, whatever its size. */
export class StoredCatalog implements WritableCatalog {
  checkpoint: Checkpoint = START;
  counters: Counters = initialCounters();
  readonly history = new History(this.sql);
  readonly moments = new Moments(this.sql);
  readonly people = new StoredPeople(this.sql, this.moments);
  private readonly objects = perType((type) => new ObjectRows(this.sql, type));

  constructor(
    readonly company: string,
    readonly sql: Sql,
  ) {}

  loadProgress(): void {
    const progress = this.sql.json<Progress>('SELECT state FROM progress');
    this.checkpoint = progress?.checkpoint ?? START;
    this.counters = progress?.counters ?? initialCounters();
  }

  saveProgress(): void {
    const progress: Progress = { checkpoint: this.checkpoint, counters: this.counters };
    this.sql.run('INSERT OR REPLACE INTO progress VALUES (1, ?)', JSON.stringify(progress));
  }

  /** Lists read the rows themselves, so all that the events did must be written before anything is listed. */
  evolving(applyEvents: () => void): void {
    try {
      applyEvents();
      for (const objects of Object.values(this.objects)) objects.written();
    } finally {
      for (const objects of Object.values(this.objects)) objects.forgetUnwritten();
    }
  }

  object<Type extends ObjectType>(type: Type, id: number): Versioned<Type> | undefined {
    return this.objects[type].get(id) as Versioned<Type> | undefined;
  }

  keyed(type: ObjectType, key: string): Versioned[] {
    return this.objects[type].written().jsonRows(OBJECTS[type].keyed, key);
  }

  named(type: ObjectType, stage: Stage, name: string): Versioned | undefined {
    const key = nameKey(name);
    const values = stage === 'working' ? [key, sortKey(key, 'eng')] : [key];
    return this.objects[type].written().json(OBJECTS[type][stage], ...values);
  }

  changed(type: ObjectType): Versioned[] {
    return this.objects[type].written().jsonRows(OBJECTS[type].changed);
  }

  pending(type: ObjectType): Versioned[] {
    return this.objects[type].written().jsonRows(OBJECTS[type].pending);
  }

  liveIds(type: ObjectType): number[] {
    return this.objects[type].written().column(OBJECTS[type].liveIds);
  }

  touchedIds(type: ObjectType, after: number, upTo: number): number[] {
    // The + keeps SQLite on the range of sequences, and off the index of every object.
    const sql = `SELECT DISTINCT +id FROM history
      WHERE ${METERED} AND sequence > ? AND sequence <= ? AND +type = ? ORDER BY 1`;
    return this.sql.column(sql, after, upTo, type);
  }

  holderIds({ type, id }: Reference, holderType: ObjectType): number[] {
    const sql = `SELECT holder_id FROM holders
      WHERE type = ? AND id = ? AND holder_type = ? AND ${METERED} ORDER BY holder_id`;
    return this.sql.column(sql, type, id, holderType);
  }

  deployedConflicts(dutyIds: number[]): [naming: number, named: number][] {
    return this.sql.rows(CONFLICTS_OF, JSON.stringify(dutyIds));
  }

  commit(id: number): StoredCommit | undefined {
    return this.sql.json('SELECT state FROM commits WHERE id = ?', id);
  }

  approvedCommitIds(after: number, upTo: number): number[] {
    const sql = `SELECT id FROM commits
      WHERE ${METERED} AND id > ? AND id <= ? AND json_array_length(state, '$.approvals') > 0 ORDER BY id`;
    return this.sql.column(sql, after, upTo);
  }

  committedAsOf<Type extends ObjectType>(object: ObjectId<Type>, commitId: number): CommittedVersion<Type> | undefined {
    const sql = 'SELECT state FROM committed_versions WHERE type = ? AND id = ? AND commit_id <= ?';
    return this.sql.json(`${sql} ORDER BY commit_id DESC`, object.type, object.id, commitId);
  }

  committedAfter<Type extends ObjectType>(object: ObjectId<Type>, commitId: number): CommittedVersion<Type>[] {
    const sql = `SELECT state FROM committed_versions
      WHERE type = ? AND id = ? AND commit_id > ? AND ${METERED} ORDER BY commit_id`;
    return this.sql.jsonRows(sql, object.type, object.id, commitId);
  }

  lastCommittedBetween(type: ObjectType, after: number, upTo: number): CommittedVersion[] {
    // Beside max(), SQLite takes the other columns from the row that has the maximum.
    // The + keeps it from walking every object for the sake of the grouping.
    const sql = `SELECT state, max(commit_id) FROM committed_versions
      WHERE ${METERED} AND commit_id > ? AND commit_id <= ? AND +type = ? GROUP BY +id ORDER BY +id`;
    return this.sql.jsonRows(sql, after, upTo, type);
  }

  lastCommittedFrom(place: ObjectId & { commitId: number }, upTo: number, limit: number): CommittedVersion[] {
    const sql = `SELECT state FROM committed_versions AS one
      WHERE ${METERED} AND (commit_id, type, id) > (?1, ?2, ?3) AND commit_id <= ?4 AND NOT EXISTS (
        SELECT 1 FROM committed_versions
        WHERE type = one.type AND id = one.id AND commit_id > one.commit_id AND commit_id <= ?4)
      ORDER BY commit_id, type, id LIMIT ?5`;
    return this.sql.jsonRows(sql, place.commitId, place.type, place.id, upTo, limit);
  }

  /** Whether it changed an object that no deployment has reached since. */
  hasUndeployedChange(commitId: number): boolean {
    const sql = `SELECT 1 FROM committed_versions AS one
      WHERE ${METERED} AND commit_id = ? AND is_change AND ${ofItsObject("own.state ->> '$.deployedFrom'")} < commit_id LIMIT 1`;
    return this.sql.rows(sql, commitId).length > 0;
  }

  changesOf(commitId: number, limit: number): CommittedVersion[] {
    const sql = `SELECT state FROM committed_versions
      WHERE ${METERED} AND commit_id = ? AND is_change ORDER BY type, id LIMIT ?`;
    return this.sql.jsonRows(sql, commitId, limit);
  }

  lastImport(source: string, stage: Stage): LastImport | undefined {
    return this.sql.json('SELECT state FROM imports WHERE source = ? AND stage = ?', source, stage);
  }

  save(object: Versioned, before: Versioned | undefined): void {
    this.objects[object.type].save(object, before);
    const deployed = before?.deployed ?? null;
    if (object.deployed !== deployed) recordDeployment(this.sql, object, deployed);
  }

  saveHolder({ type, id }: Reference, holder: ObjectId): void {
    this.sql.run('INSERT OR IGNORE INTO holders VALUES (?, ?, ?, ?)', type, id, holder.type, holder.id);
  }

  saveCommittedVersion(committed: CommittedVersion): void {
    const { commitId, type, id, isChange } = committed;
    const sql = 'INSERT OR REPLACE INTO committed_versions VALUES (?, ?, ?, ?, ?)';
    this.sql.run(sql, commitId, type, id, Number(isChange), JSON.stringify(committed));
  }

  saveCommit(commit: Commit): void {
    const sql = `SELECT DISTINCT state -> '$.authors' FROM committed_versions
      WHERE ${METERED} AND commit_id = ? AND is_change`;
    const authors = distinctAuthors(this.sql.jsonRows<Author[]>(sql, commit.id).flat());
    this.sql.run('INSERT OR REPLACE INTO commits VALUES (?, ?)', commit.id, JSON.stringify({ ...commit, authors }));
  }

  saveImport(source: string, stage: Stage, lastImport: LastImport): void {
    this.sql.run('INSERT OR REPLACE INTO imports VALUES (?, ?, ?)', source, stage, JSON.stringify(lastImport));
  }
}
