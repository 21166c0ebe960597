import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { ApiError, toCloudEvent, type CloudEvent } from '#contract';
import { checkpointAt, readAfter, START, type Checkpoint, type CompanyStore, type RecordedEvent } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { EventFilter } from './event-filter.js';
import type { Cursor } from './feed-request.js';

/** A slice ends with the event that passes this size, so only an empty one is the end of the feed. */
const SLICE_BYTES = 128 * 1024;
const SLICE_EVENTS = 250;

export interface Slice {
  events: CloudEvent[];
  /** The last event that it took or left out. */
  end: Checkpoint;
  /** For the event just after that, if the reader wants it and may not have it. */
  refusal?: ApiError;
}

export interface Page {
  first: Slice;
  end: Checkpoint;
  /** Of all its slices. */
  count: number;
}

export const cursorText = ({ sequence, eventId }: Pick<Checkpoint, 'sequence' | 'eventId'>): string =>
  sequence === 0 ? '0' : `${sequence}:${eventId}`;

/** One company's events, as one reader over HTTP gets them. */
export class Feed {
  constructor(
    private readonly store: CompanyStore<StoredCatalog>,
    private readonly filter: EventFilter,
  ) {}

  /** Refuses a cursor whose event the log does not have. */
  async find({ sequence, id, isBeforeRestore }: Cursor): Promise<Checkpoint> {
    if (sequence === 0) return START;
    if (isBeforeRestore) {
      const first = await this.eventAt(1);
      id = first && first.type !== 'LogRestored' ? first.logId : 'none';
    }
    const event = await this.eventAt(sequence);
    if (event && [undefined, event.id, event.logId].includes(id)) return checkpointAt(event);
    throw new ApiError('cursorGone', [sequence]);
  }

  /** The next few events of the log, up to a sequence, of which it takes `top` at most. */
  async slice(from: Checkpoint, top = Infinity, upTo = Infinity): Promise<Slice> {
    const { store, filter } = this;
    const { log, company, follower } = store;
    await follower.identity.current();
    const limit = Math.min(SLICE_EVENTS, upTo - from.sequence, filter.passesAll ? top : Infinity);
    const recorded = limit > 0 ? await readAfter(log, company, from, limit, SLICE_BYTES) : [];
    if (!recorded) throw new ApiError('cursorGone', [from.sequence]);

    const slice: Slice = { events: [], end: from };
    for (const event of recorded) {
      if (slice.events.length === top) break;
      if (filter.wants(event)) {
        slice.refusal = filter.refusalOf(event);
        if (slice.refusal) break;
        slice.events.push(toCloudEvent(company, event));
      }
      slice.end = checkpointAt(event);
    }
    return slice;
  }

  /**
   * A page's first slice that is not empty, and where the page ends. Its status and cursor go out before its events,
   * so this looks through all of it, and throws if the reader may not have one of them.
   */
  async page(from: Checkpoint, top: number, isOneSlice: boolean, isAwaited: () => boolean): Promise<Page> {
    const { log, company } = this.store;
    let first: Slice = { events: [], end: from };
    let [end, count, head] = [from, 0, Infinity];
    while (count < top && end.sequence < head && isAwaited()) {
      const slice = await this.slice(end, top - count, head);
      if (slice.refusal) throw slice.refusal;
      if (slice.end === end) break;
      if (count === 0) first = slice;
      [end, count] = [slice.end, count + slice.events.length];
      if (count === top || (isOneSlice && count > 0)) break;

      if (head === Infinity) head = await log.head(company);
      if (this.filter.passesAll && end.sequence < head) {
        const sequence = Math.min(head, from.sequence + top);
        return { first, end: await this.find({ sequence }), count: sequence - from.sequence };
      }
      await yieldToRequests();
    }
    return { first, end, count };
  }

  private async eventAt(sequence: number): Promise<RecordedEvent | undefined> {
    const { log, company } = this.store;
    // On EventStoreDB only the read of a single event is sure of a miss, and that may cost an append.
    const [event] = await log.read(company, sequence - 1, 2, 1);
    return event ?? (await log.read(company, sequence - 1, 1))[0];
  }
}
