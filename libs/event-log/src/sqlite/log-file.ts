import { randomInt } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, realpathSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { LogError } from '../log-error.js';
import { ensurePrivateFile } from './private-files.js';
import { firstValue, tryToLockOthersOut, type Database } from './database.js';

/** Places in SQLite's file header. */
const [JOURNAL_MODE_AT, APPLICATION_ID_AT] = [18, 68];
const WAL_MODE = 2;

/**
 * Notices when the log's file is moved, replaced or overwritten. SQLite does not: it goes on writing to a file that has
 * lost its name, and applies a leftover write-ahead log to whatever file now bears that name.
 *
 * So whoever opens the log first puts a random stamp in its header, and the same in a file beside the write-ahead log.
 */
export class LogFile {
  private readonly path: string;
  /** Closing any descriptor of a file drops the process's locks on it, so this one stays open as long as SQLite's. */
  private readonly descriptor: number;
  private stamps: (number | undefined)[] = [];
  private inodes = '';

  /** Comes before SQLite opens the file, and refuses one that does not belong with the write-ahead log beside it. */
  constructor(path: string) {
    if (!existsSync(path) && sizeOf(`${path}-wal`) > 0) throw new LogError('logFilesMixed');
    ensurePrivateFile(path);
    this.path = realpathSync(path);
    this.descriptor = openSync(path, 'r');

    const noted = this.notedStamp();
    const hasWal = sizeOf(`${this.path}-wal`) > 0;
    const stamp = this.stampInHeader();
    // Another process may be stamping it just now.
    const isOther = noted !== undefined && noted !== stamp && noted === this.notedStamp();
    if (hasWal && (isOther || stamp === undefined)) {
      this.close();
      throw new LogError('logFilesMixed');
    }
    if (isOther) rmSync(this.stampPath, { force: true });
  }

  /** Comes once SQLite has it open. */
  watch(database: Database): void {
    try {
      if (tryToLockOthersOut(database)) this.renewStamp(database);
    } catch {
      // A full disk must not stop the start.
    } finally {
      database.exec('PRAGMA locking_mode = NORMAL');
    }
    // The read lets go of the lock. The two differ only if the new stamp is still in the write-ahead log.
    this.stamps = [Number(firstValue(database, 'PRAGMA application_id')), this.stampInHeader()];
    this.inodes = this.inodesNow();
  }

  get isOverwritten(): boolean {
    return !this.stamps.includes(this.stampInHeader());
  }

  assertInPlace(): void {
    if (this.inodesNow() !== this.inodes || this.isOverwritten) throw new LogError('logReplaced');
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private get stampPath(): string {
    return `${this.path}-stamp`;
  }

  private renewStamp(database: Database): void {
    const stamp = randomInt(1, 2 ** 31);
    rmSync(this.stampPath, { force: true });
    database.exec(`PRAGMA application_id = ${stamp}; PRAGMA wal_checkpoint(TRUNCATE)`);
    if (this.stampInHeader() === stamp) writeFileSync(this.stampPath, `${stamp}`, { mode: 0o600 });
  }

  private notedStamp(): number | undefined {
    try {
      return Number(readFileSync(this.stampPath, 'utf8')) || undefined;
    } catch {
      return undefined;
    }
  }

  /** A file that never had a write-ahead log, such as a backup, has none. */
  private stampInHeader(): number | undefined {
    const header = Buffer.alloc(APPLICATION_ID_AT + 4);
    readSync(this.descriptor, header, 0, header.length, 0);
    return header[JOURNAL_MODE_AT] === WAL_MODE ? header.readInt32BE(APPLICATION_ID_AT) : undefined;
  }

  private inodesNow(): string {
    const files = [this.path, `${this.path}-wal`].map((path) => statSync(path, { throwIfNoEntry: false }));
    return files.map((file) => `${file?.dev}:${file?.ino}`).join();
  }
}

export const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
