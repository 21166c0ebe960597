import type { EventType, PlacedEvent } from '#catalog';
import { LogError } from './log-error.js';

/** Raise it for any event that an earlier release would misread, a new type included. */
export const SCHEMA_VERSION = 3;

/** How much of the log to read at once: a moment's work, whatever the size of the events. */
export const PAGE_BYTES = 1024 * 1024;

export interface Idempotency {
  clientId: string;
  key: string;
  requestHash: string;
}

/** Someone who signed on at an issuer, which knows them by their subject. */
export interface Person {
  issuer: string;
  subject: string;
  name: string;
}

/** A program's login, as it was called when it wrote. */
export interface WritingClient {
  clientId: string;
  name: string;
}

/** The author of what is done by settings and by the operator's commands. No client can have this id. */
export const BY_OPERATOR = { userId: 0, client: { clientId: '', name: 'Operator' } };

/** The ids from here to the end of an int32 are those that people get as authors. */
export const FIRST_PERSON_ID = 1_000_000_000;

export type RecordedEvent<Type extends EventType = EventType> = PlacedEvent<Type> & {
  /** The version that it was written in, which a copy keeps. */
  schemaVersion: number;
  /** On a change's first event only, and never published. */
  idempotency?: Idempotency;
  /** Likewise. */
  person?: Person;
  /** Likewise, where the author is no person. Events of versions 1 and 2 lack it. */
  client?: WritingClient;
};

export type StoredMetadata = Omit<RecordedEvent, 'type' | 'data' | 'id' | 'sequence' | 'authorName'>;

export function storedMetadata(event: RecordedEvent): StoredMetadata {
  const { schemaVersion, time, userId, logId, changeEnd, idempotency, person, client } = event;
  return { schemaVersion, time, userId, logId, changeEnd, idempotency, person, client };
}

export function recordedEvent(
  sequence: number,
  id: string,
  type: string,
  data: unknown,
  { schemaVersion, time, userId, logId, changeEnd, idempotency, person, client }: StoredMetadata,
): RecordedEvent {
  if (!(schemaVersion >= 1 && schemaVersion <= SCHEMA_VERSION)) {
    throw new LogError('newerFormat', [`event ${sequence}`, String(schemaVersion), SCHEMA_VERSION]);
  }
  const event = { type, data, id, sequence, time, userId, logId, changeEnd, schemaVersion } as RecordedEvent;
  if (idempotency) event.idempotency = idempotency;
  if (person) event.person = person;
  if (client) event.client = client;
  return event;
}

/** No less than what the events take in either log. */
export const byteSize = (events: RecordedEvent | RecordedEvent[]): number => Buffer.byteLength(JSON.stringify(events));
