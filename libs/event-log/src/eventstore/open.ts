import type { EventStoreLog } from './eventstore-log.js';
import { DEFAULT_STREAM_PREFIX } from './stream-names.js';

/** Fails with what is wrong with the connection string, in words that follow the name of its setting. */
export async function openEventStoreLog(url: string, streamPrefix = DEFAULT_STREAM_PREFIX): Promise<EventStoreLog> {
  // The gRPC client takes time and memory to load, which the embedded log can do without.
  const { EventStoreLog } = await import('./eventstore-log.js');
  return new EventStoreLog(url, streamPrefix);
}
