import type { CatalogEvent, EventType, PlacedEvent } from '#catalog';
import { LogError } from './log-error.js';

/** Raise it for any event that an earlier release would misread, a new type included. */
export const SCHEMA_VERSION = 1;

export interface Idempotency {
  clientId: string;
  key: string;
  requestHash: string;
}

interface Metadata {
  time: string;
  userId: number;
  logId: string;
  /** The sequence of the last event of the same command. */
  changeEnd: number;
  /** On a change's first event only, and never published. */
  idempotency?: Idempotency;
}

export type RecordedEvent<Type extends EventType = EventType> = PlacedEvent<Type> & Metadata;

export type StoredMetadata = Metadata & { schemaVersion: number };

export function storedMetadata({ time, userId, logId, changeEnd, idempotency }: RecordedEvent): StoredMetadata {
  return { schemaVersion: SCHEMA_VERSION, time, userId, logId, changeEnd, idempotency };
}

export function fromStored(
  sequence: number,
  id: string,
  type: string,
  data: unknown,
  { schemaVersion, time, userId, logId, changeEnd, idempotency }: StoredMetadata,
): RecordedEvent {
  if (schemaVersion !== SCHEMA_VERSION) {
    throw new LogError('newerFormat', [`event ${sequence}`, String(schemaVersion), SCHEMA_VERSION]);
  }
  const event = { type, data, id, sequence, time, userId, logId, changeEnd } as CatalogEvent & RecordedEvent;
  if (idempotency) event.idempotency = idempotency;
  return event;
}

/** No less than what the events take in either log. */
export const byteSize = (events: RecordedEvent | RecordedEvent[]): number => Buffer.byteLength(JSON.stringify(events));
