import { randomUUID } from 'node:crypto';
import { mayRevoke, type AccessCatalog, type Catalog, type CatalogEvent } from '#catalog';
import { isoNow, type Meter } from '#runtime';
import { LogError } from './log-error.js';
import type { KeyedChange, Transaction } from './projection.js';
import type { Race } from './race.js';
import { byteSize, recordedEvent, SCHEMA_VERSION } from './recorded-event.js';
import type { Idempotency, Person, RecordedEvent, WritingClient } from './recorded-event.js';

/** Small enough that Kafka takes every event. */
const MAX_EVENT_BYTES = 512 * 1024;
/** Half of what EventStoreDB takes in one append. A larger change goes alone. */
export const BATCH_BYTES = 512 * 1024;
const BYTES_PER_STEP = 500;
/** Nothing else runs while a batch is decided, and refusals take time without taking room. */
const BATCH_MS = 40;
const LARGE_MS = 1000;

export interface Command<State, Answer> {
  userId: number;
  /** Who that is, unless it is a client. */
  person?: Person;
  client?: WritingClient;
  idempotency?: Idempotency;
  /** May run more than once, if another writer gets in first. `now` is the time that its events will bear. */
  decide(catalog: State, now: string): CatalogEvent[];
  /** Runs on the state just after the command's own events. */
  answer(catalog: State, events: RecordedEvent[]): Answer;
}

/** A result, with the sequence of the last event that it reflects. */
export interface Positioned<T> {
  value: T;
  position: number;
}

/** The command was carried out before, under the same idempotency key. */
export interface Repeat {
  original: KeyedChange;
  position: number;
}

export type Verdict<Answer> = Positioned<Answer> | Repeat | { error: unknown };

/** The commands that share one append. Each is decided in a transaction that holds the events of those before it. */
export class Batch<State extends Catalog & AccessCatalog> {
  readonly events: RecordedEvent[] = [];
  bytes = 0;
  mayRevoke = false;
  private readonly time = isoNow();
  private readonly closesAt = performance.now() + BATCH_MS;
  private commands = 0;
  /** Also by a command that was held, which takes time and no room. */
  private isBegun = false;

  constructor(
    private readonly transaction: Transaction<State>,
    private readonly logId: string,
    private readonly meter: Meter,
    /** Only where writers race each other. */
    private readonly race: Race | undefined,
  ) {}

  /** Gives `undefined` if there is no room for the command. If it throws, the transaction must be undone. */
  add<Answer>(command: Command<State, Answer>): Verdict<Answer> | 'held' | undefined {
    const isFull = this.bytes > BATCH_BYTES || (this.isBegun && performance.now() > this.closesAt);
    if (isFull) return undefined;
    this.isBegun = true;
    const verdict = this.repeatOf(command) ?? this.meter.within(() => this.decide(command));
    if (verdict && verdict !== 'held') this.commands++;
    return verdict;
  }

  /** In bytes, or in the time that it took to decide. */
  get isLarge(): boolean {
    return this.bytes > BATCH_BYTES || performance.now() > this.closesAt + LARGE_MS;
  }

  private get position(): number {
    return this.transaction.checkpoint.sequence;
  }

  private repeatOf({ idempotency }: Command<State, unknown>): Verdict<never> | undefined {
    const original = idempotency && this.transaction.keyedChange(idempotency);
    if (!original) return undefined;
    if (original.requestHash !== idempotency.requestHash) {
      return original.isExpired ? undefined : { error: new LogError('idempotencyKeyReused') };
    }
    // A late repeat must not be carried out, and a new request that is just the same must not be passed over.
    if (original.isExpired) return { error: new LogError('idempotencyKeyExpired') };
    return { original, position: this.position };
  }

  private decide<Answer>(command: Command<State, Answer>): Verdict<Answer> | 'held' | undefined {
    let events: RecordedEvent[];
    try {
      events = this.stamped(command.decide(this.transaction.catalog, this.time), command);
    } catch (error) {
      // Deciding writes nothing, so not even a fault in a rule need fail the neighbours.
      return { error };
    }
    const turn = this.race?.turn;
    const isRevoking = this.race !== undefined && events.some((event) => mayRevoke(this.transaction.catalog, event));
    if (turn && events.length > 0 && (turn.holdsAll || !isRevoking)) return 'held';

    const sizes = events.map((event) => {
      const size = byteSize(event);
      this.meter.spend(size / BYTES_PER_STEP);
      return size;
    });
    if (sizes.some((size) => size > MAX_EVENT_BYTES))
      return { error: new LogError('eventTooLarge', [MAX_EVENT_BYTES]) };
    const bytes = sizes.reduce((sum, size) => sum + size, this.bytes);
    if (bytes > BATCH_BYTES && this.commands > 0) return undefined;
    this.bytes = bytes;
    this.mayRevoke ||= isRevoking;

    this.transaction.apply(events);
    const value = this.meter.weigh(command.answer(this.transaction.catalog, events));
    for (const event of events) this.events.push(event);
    return { value, position: this.position };
  }

  private stamped(events: CatalogEvent[], command: Command<State, unknown>): RecordedEvent[] {
    const { userId, person, client, idempotency } = command;
    const { position, time, logId } = this;
    const ofEach = { schemaVersion: SCHEMA_VERSION, time, userId, logId, changeEnd: position + events.length };
    const ofFirst = { idempotency, person, client, ...ofEach };
    return events.map(({ type, data }, index) => {
      this.meter.spend(1);
      return recordedEvent(position + index + 1, randomUUID(), type, data, index === 0 ? ofFirst : ofEach);
    });
  }
}
