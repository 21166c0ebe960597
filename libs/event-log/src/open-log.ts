import { join } from 'node:path';
import type { EventLog } from './event-log.js';
import { LOG_FILE, SqliteLog } from './sqlite/sqlite-log.js';

export function openEmbeddedLog(dataDir: string): Promise<SqliteLog> {
  return SqliteLog.open(join(dataDir, LOG_FILE));
}

/** Fails with what is wrong with the connection string, in words that follow the name of its setting. */
export async function openEventStoreLog(url: string): Promise<EventLog> {
  // The gRPC client takes time and memory to load, which the embedded log can do without.
  const { EventStoreLog } = await import('./eventstore/eventstore-log.js');
  return new EventStoreLog(url);
}
