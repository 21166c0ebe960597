import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { LogError } from '../log-error.js';
import { ensurePrivateFile, makePrivate } from './private-files.js';

export type Database = DatabaseSyncInstance;
export type Statement = ReturnType<Database['prepare']>;

const SQLITE = { BUSY: 5, IOERR: 10, CORRUPT: 11, FULL: 13, NOTADB: 26, IOERR_WRITE: 778 } as const;
const LOCK_WAIT_MS = 5000;
const LONG_WAL_BYTES = 8 * 2 ** 20;

const extendedCode = (error: unknown): number => (error as { errcode?: number } | undefined)?.errcode ?? 0;
const primaryCode = (error: unknown): number => extendedCode(error) & 0xff;

export const isSqliteError = (error: unknown): boolean => extendedCode(error) !== 0;

export const isDamaged = (error: unknown): boolean =>
  primaryCode(error) === SQLITE.CORRUPT || primaryCode(error) === SQLITE.NOTADB;

/** A quota or a limit on file size shows as a failed write rather than as a full disk. */
const isDiskFull = (error: unknown): boolean =>
  primaryCode(error) === SQLITE.FULL || extendedCode(error) === SQLITE.IOERR_WRITE;

export function asLogError(error: unknown): LogError {
  if (error instanceof LogError) return error;
  return new LogError(isDiskFull(error) ? 'diskFull' : 'logUnavailable', [], error);
}

/** Opens a file in WAL mode, and gives a new one its schema. */
export async function openDatabase(path: string, schema: string, schemaVersion: number): Promise<Database> {
  // SQLite gives the files beside it the same mode, when it creates them.
  ensurePrivateFile(path);
  for (const suffix of ['-wal', '-shm']) makePrivate(path + suffix);
  const database = new DatabaseSync(path);
  const storedVersion = (): number => Number(firstValue(database, 'PRAGMA user_version'));
  try {
    await whenUnlocked(() => database.exec('PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 67108864'));
    if ((await whenUnlocked(storedVersion)) === 0) {
      await writeTransaction(database, () => {
        if (storedVersion() === 0) database.exec(`${schema}; PRAGMA user_version = ${schemaVersion}`);
      });
    }
    if (storedVersion() > schemaVersion) throw new LogError('newerFormat', [path, storedVersion(), schemaVersion]);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** SQLite would empty the write-ahead log itself, but not while prepared statements await garbage collection. */
export function closeDatabase(database: Database): void {
  emptyWal(database);
  database.close();
}

/** Leaves all of it in the main file, unless a reader is in the way. */
export function emptyWal(database: Database): void {
  try {
    database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  } catch {
    // On a full disk the write-ahead log stays, and nothing is lost.
  }
}

/** Fails if another connection has the file open, even an idle one. It lasts until the locking mode is set back. */
export function tryToLockOthersOut(database: Database): boolean {
  try {
    database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN IMMEDIATE; COMMIT');
    return true;
  } catch (error) {
    database.exec('PRAGMA locking_mode = NORMAL');
    if (primaryCode(error) === SQLITE.BUSY) return false;
    throw error;
  }
}

/**
 * SQLite copies the write-ahead log to the main file only as far as no reader is in the way, and leaves the rest to the
 * next writer. This waits for the readers, so that a small write does not pay for a large one.
 */
export function shrinkLongWal(database: Database): void {
  try {
    if (statSync(`${database.location()}-wal`).size < LONG_WAL_BYTES) return;
    database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA wal_checkpoint(TRUNCATE)`);
  } catch {
    // As on closing.
  } finally {
    database.exec('PRAGMA busy_timeout = 0');
  }
}

/** A statement whose rows come as arrays, which are quicker to build than objects. */
export function prepare(database: Database, sql: string): Statement {
  return database.prepare(sql, { returnArrays: true, allowUnknownNamedParameters: true });
}

export function firstValue(database: Database, sql: string): unknown {
  return (prepare(database, sql).get() as unknown[])[0];
}

/** Waits for another process's lock here, since SQLite's own wait would hold up the event loop and all reads. */
export async function whenUnlocked<T>(attempt: () => T): Promise<T> {
  const deadline = performance.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (primaryCode(error) !== SQLITE.BUSY) throw error;
      if (performance.now() > deadline) throw new LogError('storeLocked', [], error);
    }
    await sleep(1 + Math.random() * 2);
  }
}

export function rollBack(database: Database): void {
  // After some errors SQLite has already done so.
  if (database.isTransaction) database.exec('ROLLBACK');
}

export function writeTransaction<T>(database: Database, work: () => T): Promise<T> {
  return whenUnlocked(() => {
    database.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      commit(database);
      return result;
    } finally {
      rollBack(database);
    }
  });
}

function commit(database: Database): void {
  try {
    database.exec('COMMIT');
  } catch (error) {
    // After a failed sync the commit record may be on disk all the same.
    const mayHaveLanded = primaryCode(error) === SQLITE.IOERR && !isDiskFull(error);
    throw mayHaveLanded ? new LogError('outcomeUnknown', [], error) : error;
  }
}
