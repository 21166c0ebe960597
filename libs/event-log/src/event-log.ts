import type { Denials } from './denials.js';
import type { RecordedEvent } from './recorded-event.js';

/** A small value kept beside the events. Its revision counts the writes, and is 0 before the first. */
export interface Register<Value> {
  value: Value | undefined;
  revision: number;
}

/** A writer's request that the others hold back their writes, so that a slow command can land. */
export interface Turn {
  /** How long at most. */
  ms: number;
  /** Otherwise those that may revoke access go ahead. */
  holdsAll: boolean;
}

/** The other writers of one company's stream, on a log that has no lock to keep them in line. */
export interface Rivals {
  /** The turn that one of them has just now. */
  readonly turn: Turn | undefined;

  /** This log is copying the rest of a large change to the stream, or waits for another that is. */
  readonly isFinishing: boolean;

  /** Until the returned function is called: hears of their turns, and finishes and clears up what they leave. */
  attend(): () => void;

  /** Gives the function that ends it. */
  takeTurn(turn: Turn): Promise<() => void>;

  /** Every append is a conflict while a large change is being copied. Sees that to its end, and tells whether there was one. */
  finishChange(): Promise<boolean>;
}

/** One stream of events per company. Every method fails with a `LogError`. */
export interface EventLog {
  /** Only on a log that has rights to deny. */
  readonly denials?: Denials;

  /** Only on a log whose writers race each other. */
  rivalsIn?(company: string): Rivals;

  /**
   * Appends all or none, durably, however many. It is a conflict unless the stream ends just before the first event's sequence.
   * `bytes` is the most that the events take, from a caller who has already measured them.
   */
  append(company: string, events: RecordedEvent[], bytes?: number): Promise<'appended' | 'conflict'>;

  /** With `maxBytes`, it stops at the event that passes them, so a short answer need not be the stream's end. */
  read(company: string, after: number, limit: number, maxBytes?: number): Promise<RecordedEvent[]>;

  /** The sequence of the last event, or 0. No later read shows less. On EventStoreDB that certainty costs an append. */
  head(company: string): Promise<number>;

  /** The head for monitoring: it writes nothing, and may lag after an election. */
  apparentHead(company: string): Promise<number>;

  /** Calls back when the stream has grown, until the returned function is called. A hint: a call may be missed. */
  watch(company: string, onGrowth: (head: number) => void): () => void;

  readRegister<Value>(name: string): Promise<Register<Value>>;

  /** Writes only if the register is still at that revision, and tells whether it was. */
  writeRegister(name: string, revision: number, value: object): Promise<boolean>;

  close(): Promise<void>;
}
