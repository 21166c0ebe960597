import type { Catalog } from '#catalog';
import type { Checkpoint } from './checkpoint.js';
import type { RecordedEvent } from './recorded-event.js';

/** A change that was recorded under an idempotency key. */
export interface KeyedChange {
  requestHash: string;
  firstSequence: number;
  lastSequence: number;
}

/** A projection's open transaction. Readers see none of it before it is kept. */
export interface Draft<View extends Catalog> {
  readonly view: View;
  readonly checkpoint: Checkpoint;
  apply(events: RecordedEvent[]): void;
  keyedChange(clientId: string, key: string, now: string): KeyedChange | undefined;
  clear(): void;
  keep(): void;
}

/** One company's state, built from its events. The rules decide on it, and queries read it. */
export interface Projection<View extends Catalog> {
  checkpoint(): Checkpoint;
  /** Runs the query on one unchanging snapshot. */
  read<T>(query: (view: View) => T): T;
  /** One draft is open at a time. Whatever the work did not keep is undone. */
  draft<T>(work: (draft: Draft<View>) => Promise<T> | T): Promise<T>;
}
