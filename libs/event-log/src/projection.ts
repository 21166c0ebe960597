import type { Catalog } from '#catalog';
import type { Meter } from '#runtime';
import type { Checkpoint } from './checkpoint.js';
import type { Idempotency, RecordedEvent } from './recorded-event.js';

/** A change that was recorded under an idempotency key. */
export interface KeyedChange {
  requestHash: string;
  firstSequence: number;
  lastSequence: number;
  /** Over 24 hours old, so its key is free for another request. */
  isExpired: boolean;
}

/** A projection's open transaction. Readers see none of it before it is kept. */
export interface Transaction<State extends Catalog> {
  readonly catalog: State;
  readonly checkpoint: Checkpoint;
  apply(events: RecordedEvent[]): void;
  /** The change that this very request made under its key, or else the key's latest. */
  keyedChange(sent: Idempotency): KeyedChange | undefined;
  clear(): void;
  keep(): void;
}

/** One company's state, built from its events. The rules decide on it, and queries read it. */
export interface Projection<State extends Catalog> {
  /** Is told of all that reading and applying cost. */
  readonly meter: Meter;
  checkpoint(): Checkpoint;
  /** Runs the query on one unchanging snapshot. */
  read<T>(query: (catalog: State) => T): T;
  /** One transaction is open at a time. Whatever the work did not keep is undone. */
  transaction<T>(work: (transaction: Transaction<State>) => Promise<T> | T): Promise<T>;
  /** Does now, however long it takes, the housekeeping that a large transaction would leave to the next one. */
  tidy(): void;
}
