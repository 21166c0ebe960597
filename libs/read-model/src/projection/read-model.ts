import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { asLogError, closeDatabase, isDamaged, isSqliteError, openDatabase, rollBack, shrinkLongWal } from '#event-log';
import { whenUnlocked } from '#event-log';
import type { Checkpoint, Database, Projection, Transaction } from '#event-log';
import { Meter } from '#runtime';
import { SCHEMA, SCHEMA_VERSION } from '../schema.js';
import { Sql } from '../sql.js';
import { readModelPath } from './files.js';
import { StoredCatalog } from './stored-catalog.js';
import { ReadModelTransaction } from './transaction.js';

/** One company's read model: a disposable file, with one connection to write and one to read. */
export class ReadModel implements Projection<StoredCatalog> {
  readonly meter = new Meter();
  private readonly writing: StoredCatalog;
  private readonly reading: StoredCatalog;
  private lastTransaction: Promise<unknown> = Promise.resolve();
  private snapshotEnding: NodeJS.Immediate | undefined;

  static async open(dataDir: string, company: string): Promise<ReadModel> {
    const path = readModelPath(dataDir, company);
    const connect = (): Promise<Database> => openDatabase(path, SCHEMA, SCHEMA_VERSION);
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      return new ReadModel(company, await connect(), await connect());
    } catch (error) {
      if (!isDamaged(error)) throw error;
      for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
      return new ReadModel(company, await connect(), await connect());
    }
  }

  private constructor(company: string, writer: Database, reader: Database) {
    // A power cut may cost the last transactions but not the file, and the log has them all.
    writer.exec('PRAGMA synchronous = NORMAL; PRAGMA cache_size = -65536; PRAGMA wal_autocheckpoint = 8000');
    reader.exec('PRAGMA query_only = ON; PRAGMA cache_size = -32768; PRAGMA busy_timeout = 100');
    this.writing = new StoredCatalog(company, new Sql(writer, this.meter));
    this.reading = new StoredCatalog(company, new Sql(reader, this.meter));
    this.checkpoint();
  }

  checkpoint(): Checkpoint {
    return this.snapshot().checkpoint;
  }

  read<T>(query: (catalog: StoredCatalog) => T): T {
    return query(this.snapshot());
  }

  transaction<T>(work: (transaction: Transaction<StoredCatalog>) => Promise<T> | T): Promise<T> {
    const result = this.lastTransaction.then(() => this.runTransaction(work));
    this.lastTransaction = result.catch(() => undefined);
    return result;
  }

  tidy(): void {
    shrinkLongWal(this.writing.sql.database);
  }

  async close(): Promise<void> {
    await this.lastTransaction;
    this.endSnapshot();
    this.reading.sql.database.close();
    closeDatabase(this.writing.sql.database);
  }

  /** The reads of one turn of the event loop share a transaction, which costs more to open than a lookup does. */
  private snapshot(): StoredCatalog {
    const catalog = this.reading;
    if (catalog.sql.database.isTransaction) return catalog;

    catalog.sql.run('BEGIN');
    try {
      catalog.loadProgress();
    } catch (error) {
      this.endSnapshot();
      throw error;
    }
    this.snapshotEnding = setImmediate(() => this.endSnapshot());
    return catalog;
  }

  private endSnapshot(): void {
    clearImmediate(this.snapshotEnding);
    rollBack(this.reading.sql.database);
  }

  /** An open snapshot would hide this commit from readers, and keep SQLite from recycling the write-ahead log. */
  private commit(): void {
    this.endSnapshot();
    this.writing.sql.run('COMMIT');
  }

  private async runTransaction<T>(work: (transaction: Transaction<StoredCatalog>) => Promise<T> | T): Promise<T> {
    const { sql } = this.writing;
    try {
      await whenUnlocked(() => sql.run('BEGIN IMMEDIATE'));
      return await work(new ReadModelTransaction(this.writing, () => this.commit()));
    } catch (error) {
      throw isSqliteError(error) ? asLogError(error) : error;
    } finally {
      rollBack(sql.database);
    }
  }
}
