import {
  BACKWARDS,
  END,
  EventStoreDBClient,
  FORWARDS,
  jsonEvent,
  MaxAppendSizeExceededError,
  NO_STREAM,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type StreamSubscription,
} from '@eventstore/db-client';
import { untilStalled, withTimeout } from '#runtime';
import { LogError } from '../log-error.js';

export interface NewEntry {
  id: string;
  type: string;
  data: object;
  metadata?: object;
}

/** An entry's sequence is its revision plus one. */
export type Entry = NewEntry & { sequence: number };

const CALL_TIMEOUT_MS = 2500;
/** A large append gets the time to be sent at this pace. */
const BYTES_PER_MS = 256;
const RESUBSCRIBE_MS = 500;

/** The calls that Rolebook makes to EventStoreDB, each with a time limit. The only file that knows the client. */
export class Connection {
  private readonly client: EventStoreDBClient;

  constructor(url: string) {
    this.client = EventStoreDBClient.connectionString(url);
    // Keeps the client to plain Append. Its shared BatchAppend stream has no deadline, and fails all appends at once.
    Object.assign(this.client, { supports: () => Promise.resolve(false) });
  }

  /** Any error but a `LogError` leaves the outcome unknown. */
  async append(stream: string, after: number, entries: NewEntry[], bytes: number): Promise<'appended' | 'conflict'> {
    const deadline = CALL_TIMEOUT_MS + Math.ceil(bytes / BYTES_PER_MS);
    const expectedRevision = after === 0 ? NO_STREAM : BigInt(after - 1);
    const options = { expectedRevision, requiresLeader: true, deadline } as const;
    try {
      const events = entries.map((entry) => jsonEvent(entry as Parameters<typeof jsonEvent>[0]));
      const { success } = await withTimeout(this.client.appendToStream(stream, events, options), deadline);
      return success ? 'appended' : 'conflict';
    } catch (error) {
      if (error instanceof WrongExpectedVersionError) return 'conflict';
      if (error instanceof MaxAppendSizeExceededError) throw new LogError('changeTooLarge', [error.maxAppendSize]);
      throw error;
    }
  }

  async keepOnlyLast(stream: string): Promise<void> {
    const call = this.client.setStreamMetadata(stream, { maxCount: 1 }, { requiresLeader: true });
    await withTimeout(call, CALL_TIMEOUT_MS);
  }

  read(stream: string, after: number, limit: number): Promise<Entry[]> {
    return this.collect(stream, { direction: FORWARDS, fromRevision: BigInt(after), maxCount: limit });
  }

  async last(stream: string): Promise<Entry | undefined> {
    return (await this.collect(stream, { direction: BACKWARDS, fromRevision: END, maxCount: 1 }))[0];
  }

  /** The client never subscribes again by itself. */
  watch(stream: string, onEntry: (sequence: number) => void): () => void {
    let subscription: StreamSubscription | undefined;
    let retry: NodeJS.Timeout | undefined;

    const drop = (): void => {
      subscription?.unsubscribe().catch(() => undefined);
      subscription = undefined;
      clearTimeout(retry);
    };
    const subscribe = (): void => {
      const own = (subscription = this.client.subscribeToStream(stream, { fromRevision: END }));
      const resubscribe = (): void => {
        if (subscription !== own) return;
        drop();
        retry = setTimeout(subscribe, RESUBSCRIBE_MS);
      };
      own.on('data', ({ event }) => event && onEntry(Number(event.revision) + 1));
      own.on('error', resubscribe).on('end', resubscribe);
    };

    subscribe();
    return drop;
  }

  async close(): Promise<void> {
    await withTimeout(this.client.dispose(), CALL_TIMEOUT_MS).catch(() => undefined);
  }

  private async collect(
    stream: string,
    range: { direction: typeof FORWARDS | typeof BACKWARDS; fromRevision: bigint | typeof END; maxCount: number },
  ): Promise<Entry[]> {
    // A follower lags, and a short answer would be taken for the end of the stream.
    const reading = this.client.readStream(stream, { ...range, requiresLeader: true });
    const entries: Entry[] = [];
    const all = async (noteProgress: () => void): Promise<Entry[]> => {
      for await (const { event } of reading) {
        noteProgress();
        if (!event) continue;
        const { id, type, data, metadata, revision } = event;
        entries.push({ id, type, data: data as object, metadata: metadata as object, sequence: Number(revision) + 1 });
      }
      return entries;
    };

    try {
      // Reads ignore the client's deadline. A limit on the whole read would fail a slow page on every try, for ever.
      return await untilStalled(all, CALL_TIMEOUT_MS);
    } catch (error) {
      if (error instanceof StreamNotFoundError) return [];
      reading.cancel().catch(() => undefined);
      throw new LogError('logUnavailable', [], error);
    }
  }
}
