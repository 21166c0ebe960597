import { join } from 'node:path';
import type { EventLog, Register } from '../event-log.js';
import { LogError } from '../log-error.js';
import type { RecordedEvent } from '../recorded-event.js';
import { asLogError } from './database.js';
import { sizeOf } from './log-file.js';
import { LOG_FILE, SqliteLog } from './sqlite-log.js';

/** A file that is being copied back must not be opened halfway. */
const UNCHANGED_MS = 1000;

export const awaitEmbeddedLog = (dataDir: string): EventLog => new AwaitedLog(join(dataDir, LOG_FILE));

/** An embedded log whose file is missing. It creates none, which would be in the way, and opens the one that comes. */
class AwaitedLog implements EventLog {
  readonly isOptimistic = false;
  private opening: Promise<SqliteLog> | undefined;
  private seen = { size: 0, since: 0 };

  constructor(private readonly path: string) {}

  async append(company: string, events: RecordedEvent[], bytes?: number): Promise<'appended' | 'conflict'> {
    return (await this.opened()).append(company, events, bytes);
  }

  async read(company: string, after: number, limit: number, maxBytes?: number): Promise<RecordedEvent[]> {
    return (await this.opened()).read(company, after, limit, maxBytes);
  }

  async head(company: string): Promise<number> {
    return (await this.opened()).head(company);
  }

  apparentHead(company: string): Promise<number> {
    return this.head(company);
  }

  watch(company: string, onGrowth: (head: number) => void): () => void {
    let unwatch: (() => void) | undefined;
    const retry = setInterval(() => {
      void this.opened().then(
        (log) => void (unwatch ??= log.watch(company, onGrowth)),
        () => undefined,
      );
    }, UNCHANGED_MS);
    return () => {
      clearInterval(retry);
      (unwatch ??= () => undefined)();
    };
  }

  async readRegister<Value>(name: string): Promise<Register<Value>> {
    return (await this.opened()).readRegister(name);
  }

  async writeRegister(name: string, revision: number, value: object): Promise<boolean> {
    return (await this.opened()).writeRegister(name, revision, value);
  }

  async close(): Promise<void> {
    await (await this.opening?.catch(() => undefined))?.close();
  }

  private opened(): Promise<SqliteLog> {
    if (!this.opening && !this.hasArrived()) return Promise.reject(new LogError('logMissing'));
    return (this.opening ??= SqliteLog.open(this.path).catch((error: unknown) => {
      this.opening = undefined;
      throw asLogError(error);
    }));
  }

  private hasArrived(): boolean {
    const size = sizeOf(this.path);
    if (size !== this.seen.size) this.seen = { size, since: performance.now() };
    return size > 0 && performance.now() - this.seen.since >= UNCHANGED_MS;
  }
}
