// An event as an entry of its company's stream.
import { isEventType } from '#catalog';
import { recordedEvent, SCHEMA_VERSION, storedMetadata } from '../recorded-event.js';
import type { RecordedEvent, StoredMetadata } from '../recorded-event.js';
import type { Entry } from './node-client.js';

/** On the last entry of each append of a large change, but for its last append. */
export interface Continuation {
  /** What the change goes by in the company's aside: the id of its first event. */
  changeId: string;
  /** The log that made this append, and will make the next unless it has failed. */
  copier: string;
}

export type OwnEntry = Entry & { metadata: StoredMetadata & { continued?: Continuation } };

export function entryOf(event: RecordedEvent): OwnEntry {
  const { id, sequence, type, data } = event;
  return { id, sequence, type, data, metadata: storedMetadata(event) };
}

export const eventOf = ({ sequence, id, type, data, metadata }: OwnEntry): RecordedEvent =>
  recordedEvent(sequence, id, type, data, metadata);

export function continuedBy(continued: Continuation, entry: OwnEntry): OwnEntry {
  const { sequence, metadata } = entry;
  return sequence === metadata.changeEnd ? entry : { ...entry, metadata: { ...metadata, continued } };
}

/** Other programs have a `schemaVersion` too, so that alone says nothing. What a later release wrote is ours. */
export function isOwn(entry: Entry): entry is OwnEntry {
  const { logId, schemaVersion = 0, changeEnd = 0 } = (entry.metadata ?? {}) as Partial<StoredMetadata>;
  if (typeof logId !== 'string') return false;
  return (
    schemaVersion > SCHEMA_VERSION || (schemaVersion >= 1 && changeEnd >= entry.sequence && isEventType(entry.type))
  );
}
