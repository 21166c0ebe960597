import { EventEmitter } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import type { EventLog, Register } from '../event-log.js';
import { IDENTITY_REGISTER } from '../identity-register.js';
import { recordedEvent, storedMetadata, type RecordedEvent, type StoredMetadata } from '../recorded-event.js';
import {
  asLogError,
  closeDatabase,
  emptyWal,
  openDatabase,
  prepare,
  shrinkLongWal,
  tryToLockOthersOut,
  whenUnlocked,
  writeTransaction,
  type Database,
  type Statement,
} from './database.js';
import { LogFile } from './log-file.js';

export const LOG_FILE = 'events.sqlite';

const FILE_VERSION = 1;
const SCHEMA = `
  CREATE TABLE events (
    company  TEXT    NOT NULL,
    sequence INTEGER NOT NULL,
    id       TEXT    NOT NULL,
    type     TEXT    NOT NULL,
    data     TEXT    NOT NULL,
    metadata TEXT    NOT NULL,
    PRIMARY KEY (company, sequence)
  ) STRICT;
  CREATE TABLE registers (
    name     TEXT    PRIMARY KEY,
    revision INTEGER NOT NULL,
    value    TEXT    NOT NULL
  ) STRICT`;

/** How soon another process's append is noticed. */
const POLL_MS = 50;
const LARGE_APPEND_BYTES = 4 * 2 ** 20;

type EventRow = [sequence: number, id: string, type: string, data: string, metadata: string];

export const hasEmbeddedLog = (dataDir: string): boolean => existsSync(join(dataDir, LOG_FILE));

/** The log, or else a file that SQLite keeps beside it, or a link that leads nowhere. */
export const hasSignOfLog = (folder: string): boolean =>
  existsSync(folder) && readdirSync(folder).some((file) => file === LOG_FILE || file.startsWith(`${LOG_FILE}-`));

/** Creates it if it is missing. */
export const openEmbeddedLog = (dataDir: string): Promise<SqliteLog> => SqliteLog.open(join(dataDir, LOG_FILE));

export class SqliteLog implements EventLog {
  private readonly appends = new EventEmitter().setMaxListeners(0);
  private readonly sql: Record<'insert' | 'read' | 'head' | 'readRegister' | 'writeRegister', Statement>;

  static async open(path: string): Promise<SqliteLog> {
    // A background thread that ended would close its descriptor, and so drop the main thread's locks.
    const file = isMainThread ? new LogFile(path) : undefined;
    try {
      return new SqliteLog(await openDatabase(path, SCHEMA, FILE_VERSION), file);
    } catch (error) {
      file?.close();
      throw error;
    }
  }

  private constructor(
    private readonly database: Database,
    private readonly file: LogFile | undefined,
  ) {
    database.exec('PRAGMA synchronous = FULL; PRAGMA fullfsync = ON');
    file?.watch(database);
    this.sql = {
      insert: prepare(database, 'INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)'),
      read: prepare(
        database,
        `SELECT sequence, id, type, data, metadata FROM events
         WHERE company = ? AND sequence > ? AND sequence <= ? ORDER BY sequence`,
      ),
      head: prepare(database, 'SELECT coalesce(max(sequence), 0) FROM events WHERE company = ?'),
      readRegister: prepare(database, 'SELECT revision, value FROM registers WHERE name = ?'),
      writeRegister: prepare(database, 'INSERT OR REPLACE INTO registers VALUES (?, ?, ?)'),
    };
  }

  async append(company: string, events: RecordedEvent[], bytes = 0): Promise<'appended' | 'conflict'> {
    const outcome = await this.writing(() => {
      if (this.headNow(company) !== events[0]!.sequence - 1) return 'conflict';
      for (const event of events) {
        const { sequence, id, type, data } = event;
        this.sql.insert.run(company, sequence, id, type, JSON.stringify(data), JSON.stringify(storedMetadata(event)));
      }
      return 'appended';
    });
    if (bytes > LARGE_APPEND_BYTES) shrinkLongWal(this.database);
    if (outcome === 'appended') this.appends.emit(`grown ${company}`, events.at(-1)!.sequence);
    return outcome;
  }

  read(company: string, after: number, limit: number, maxBytes = Infinity): Promise<RecordedEvent[]> {
    return this.reading(() => {
      const events: RecordedEvent[] = [];
      let bytes = 0;
      for (const row of this.sql.read.iterate(company, after, after + limit)) {
        const [sequence, id, type, data, metadata] = row as EventRow;
        events.push(recordedEvent(sequence, id, type, JSON.parse(data), JSON.parse(metadata) as StoredMetadata));
        bytes += data.length + metadata.length;
        if (bytes > maxBytes) break;
      }
      return events;
    });
  }

  head(company: string): Promise<number> {
    return this.reading(() => this.headNow(company));
  }

  apparentHead(company: string): Promise<number> {
    return this.head(company);
  }

  watch(company: string, onGrowth: (head: number) => void): () => void {
    let announced = 0;
    const announce = (head: number): void => {
      if (head > announced) onGrowth((announced = head));
    };
    // A failed poll needs no report of its own: the watcher's next read fails the same way.
    const poll = setInterval(() => void this.head(company).then(announce, () => undefined), POLL_MS);
    this.appends.on(`grown ${company}`, announce);
    return () => {
      clearInterval(poll);
      this.appends.off(`grown ${company}`, announce);
    };
  }

  readRegister<Value>(name: string): Promise<Register<Value>> {
    return this.reading(() => this.registerNow(name));
  }

  async writeRegister(name: string, revision: number, value: object): Promise<boolean> {
    const isWritten = await this.writing(() => {
      if (this.registerNow(name).revision !== revision) return false;
      this.sql.writeRegister.run(name, revision + 1, JSON.stringify(value));
      return true;
    });
    // It may say that this is the wrong log. Nothing of that one must then be in the way when the right one is put back.
    if (name === IDENTITY_REGISTER) emptyWal(this.database);
    return isWritten;
  }

  /** Tells whether no other process has the log open. If so, none can open it until this one is closed. */
  tryToLockOthersOut(): boolean {
    return tryToLockOthersOut(this.database);
  }

  companies(): string[] {
    return prepare(this.database, 'SELECT DISTINCT company FROM events').all().flat() as string[];
  }

  registerNames(): string[] {
    return prepare(this.database, 'SELECT name FROM registers').all().flat() as string[];
  }

  /** Writes the log as it stands at one instant to a new file, while others go on writing. */
  snapshotTo(path: string): void {
    this.database.prepare('VACUUM INTO ?').run(path);
  }

  close(): Promise<void> {
    const { database, file } = this;
    // Closing would write this log's newest pages into the one that was copied over it.
    if (file?.isOverwritten) return Promise.resolve();
    if (file) closeDatabase(database);
    else database.close();
    file?.close();
    return Promise.resolve();
  }

  private headNow(company: string): number {
    return (this.sql.head.get(company) as [number])[0];
  }

  private registerNow<Value>(name: string): Register<Value> {
    const row = this.sql.readRegister.get(name) as [number, string] | undefined;
    return row ? { revision: row[0], value: JSON.parse(row[1]) as Value } : { revision: 0, value: undefined };
  }

  private reading<T>(query: () => T): Promise<T> {
    return whenUnlocked(() => this.inPlace(query)).catch(rethrow);
  }

  private writing<T>(work: () => T): Promise<T> {
    return writeTransaction(this.database, () => this.inPlace(work)).catch(rethrow);
  }

  private inPlace<T>(work: () => T): T {
    this.file?.assertInPlace();
    return work();
  }
}

function rethrow(error: unknown): never {
  throw asLogError(error);
}
