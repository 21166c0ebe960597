import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { EventLog } from './event-log.js';
import { AwaitedLog } from './sqlite/awaited-log.js';
import { LOG_FILE, SqliteLog } from './sqlite/sqlite-log.js';

export const hasEmbeddedLog = (dataDir: string): boolean => existsSync(join(dataDir, LOG_FILE));

/** The log, or else a file that SQLite keeps beside it, or a link that leads nowhere. */
export const hasSignOfLog = (folder: string): boolean =>
  existsSync(folder) && readdirSync(folder).some((file) => file === LOG_FILE || file.startsWith(`${LOG_FILE}-`));

/** Creates it if it is missing. */
export function openEmbeddedLog(dataDir: string): Promise<SqliteLog> {
  return SqliteLog.open(join(dataDir, LOG_FILE));
}

export const awaitEmbeddedLog = (dataDir: string): EventLog => new AwaitedLog(join(dataDir, LOG_FILE));

/** Fails with what is wrong with the connection string, in words that follow the name of its setting. */
export async function openEventStoreLog(url: string): Promise<EventLog> {
  // The gRPC client takes time and memory to load, which the embedded log can do without.
  const { EventStoreLog } = await import('./eventstore/eventstore-log.js');
  return new EventStoreLog(url);
}
