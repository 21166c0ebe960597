import {
  AccessDeniedError,
  ANY,
  BACKWARDS,
  binaryEvent,
  END,
  EventStoreDBClient,
  FORWARDS,
  jsonEvent,
  MaxAppendSizeExceededError,
  NO_STREAM,
  NotLeaderError,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type EventData,
  type ReadStreamOptions,
  type RecordedEvent,
} from '@eventstore/db-client';
import { untilStalled, withTimeout } from '#runtime';
import { LogError } from '../log-error.js';
import { usesTls } from './connection-string.js';

export interface NewEntry {
  id: string;
  type: string;
  /** JSON, unless it is a `Uint8Array`. */
  data: object;
  metadata?: object;
}

/** An entry's sequence is its revision plus one. */
export type Entry = NewEntry & { sequence: number };

export interface Page {
  entries: Entry[];
  /** The node had no more to give. */
  isAtEnd: boolean;
  /** Counted only by a read that has a limit on them. */
  bytes: number;
}

/** The call reached no leader, so nothing was written. `leader` is where the node pointed. */
export class WrongNode extends Error {
  constructor(
    readonly leader: string | undefined,
    cause: Error,
  ) {
    super(cause.message, { cause });
  }
}

interface Channel {
  getTarget(): string;
  close(): void;
}

/** What every server takes in one append, unless it is set to take less. */
export const APPEND_BYTES = 1024 * 1024;
export const CALL_TIMEOUT_MS = 2500;
/** A large append gets the time to be sent at this pace. */
const BYTES_PER_MS = 256;
const GRPC_UNAUTHENTICATED = 16;

const ignore = (): undefined => undefined;

/**
 * The calls that Rolebook makes to one node of EventStoreDB, each with a time limit. The only file that knows the client.
 * A `LogError` or a `WrongNode` means that nothing was written, and any other error leaves that unknown.
 */
export class NodeClient {
  /** As `host:port`, once the node is chosen. */
  host: string | undefined;
  private readonly client: EventStoreDBClient;
  private readonly channel: Promise<Channel>;
  private readonly calls = new Set<Promise<unknown>>();
  /** What a call fails with, once this is closed. */
  private refusal: LogError | WrongNode | undefined;

  constructor(private readonly url: string) {
    this.client = Object.assign(EventStoreDBClient.connectionString(url), {
      // Keeps the client to plain Append. Its shared BatchAppend stream has no deadline, and fails all appends at once.
      supports: () => Promise.resolve(false),
      // Keeps it to one node. Its own way to move on ends the process, by an unhandled rejection, if it finds none.
      handleError: ignore,
    });
    this.channel = (this.client as unknown as { getChannel(): Promise<Channel> }).getChannel();
    this.channel.then((channel) => (this.host = channel.getTarget().replace(/^dns:/, '')), ignore);
  }

  /** Gives the sequence of the last entry. */
  async append(stream: string, after: number | 'any', entries: NewEntry[], bytes = 0): Promise<number | 'conflict'> {
    const deadline = CALL_TIMEOUT_MS + Math.ceil(bytes / BYTES_PER_MS);
    const expectedRevision = after === 'any' ? ANY : after === 0 ? NO_STREAM : BigInt(after - 1);
    const options = { expectedRevision, requiresLeader: true, deadline } as const;
    const events = entries.map(eventDataOf);
    try {
      const { success, nextExpectedRevision } = await this.call('logWriteDenied', stream, () =>
        withTimeout(this.client.appendToStream(stream, events, options), deadline),
      );
      return success ? Number(nextExpectedRevision) + 1 : 'conflict';
    } catch (error) {
      if (error instanceof WrongExpectedVersionError) return 'conflict';
      throw error;
    }
  }

  async read(stream: string, after: number, limit: number, maxBytes = Infinity): Promise<Page> {
    const range = { direction: FORWARDS, fromRevision: BigInt(after), maxCount: limit } as const;
    return (await this.collect(stream, range, maxBytes)) ?? { entries: [], isAtEnd: true, bytes: 0 };
  }

  /** It is `hidden` if the stream has had entries, and its metadata hides them all. */
  async last(stream: string): Promise<Entry | 'hidden' | undefined> {
    const page = await this.collect(stream, { direction: BACKWARDS, fromRevision: END, maxCount: 1 }, Infinity);
    return page && (page.entries[0] ?? 'hidden');
  }

  /** `onEnd` may be called more than once, and is not called when the subscription is cancelled from here. */
  subscribe(stream: string, onEntry: (entry: Entry) => void, onEnd: () => void): () => void {
    const subscription = this.client.subscribeToStream(stream, { fromRevision: END });
    subscription.on('data', ({ event }) => event && onEntry(entryIn(event)));
    subscription.on('error', onEnd).on('end', onEnd);
    return () => void subscription.unsubscribe().catch(ignore);
  }

  /** Takes no more calls, and lets those under way end first: the client throws out of reach on a closed channel. */
  async close(cause?: unknown): Promise<void> {
    // Work that was queued behind the call which failed must name the same cause, such as a wrong tls option.
    this.refusal =
      cause instanceof LogError ? cause : new WrongNode(undefined, new Error('The connection was given up'));
    await Promise.allSettled(this.calls);
    await withTimeout(this.client.dispose(), CALL_TIMEOUT_MS).catch(ignore);
    await this.channel.then((channel) => channel.close(), ignore);
  }

  /** Gives `undefined` if there is no such stream. */
  private collect(
    stream: string,
    range: ReadStreamOptions & { maxCount: number },
    maxBytes: number,
  ): Promise<Page | undefined> {
    return this.call('logReadDenied', stream, async () => {
      // A follower lags, and a short answer would be taken for the end of the stream.
      const reading = this.client.readStream(stream, { ...range, requiresLeader: true }).on('error', ignore);
      const cancel = (): void => void reading.cancel().catch(ignore);
      const all = async (noteProgress: () => void): Promise<Page> => {
        const entries: Entry[] = [];
        let bytes = 0;
        for await (const { event } of reading) {
          noteProgress();
          if (!event) continue;
          entries.push(entryIn(event));
          if (maxBytes < Infinity) bytes += JSON.stringify([event.data, event.metadata]).length;
          if (bytes <= maxBytes) continue;
          cancel();
          return { entries, isAtEnd: false, bytes };
        }
        return { entries, isAtEnd: entries.length < range.maxCount, bytes };
      };

      try {
        // Reads ignore the client's deadline. A limit on the whole read would fail a slow page on every try, for ever.
        return await untilStalled(all, CALL_TIMEOUT_MS);
      } catch (error) {
        if (error instanceof StreamNotFoundError) return undefined;
        cancel();
        throw error;
      }
    });
  }

  private async call<T>(ifDenied: Denial, stream: string, work: () => Promise<T>): Promise<T> {
    await this.channel.catch((error: Error) => Promise.reject(new WrongNode(undefined, error)));
    if (this.refusal) throw this.refusal;

    const call = work();
    this.calls.add(call);
    try {
      return await call;
    } catch (error) {
      throw translated(error, ifDenied, stream, this.url);
    } finally {
      this.calls.delete(call);
    }
  }
}

type Denial = 'logReadDenied' | 'logWriteDenied';

const entryIn = ({ id, type, data, metadata, revision }: RecordedEvent): Entry =>
  ({ id, type, data, metadata, sequence: Number(revision) + 1 }) as Entry;

const eventDataOf = (entry: NewEntry): EventData =>
  entry.data instanceof Uint8Array
    ? binaryEvent(entry as Parameters<typeof binaryEvent>[0])
    : jsonEvent(entry as Parameters<typeof jsonEvent>[0]);

function translated(error: unknown, ifDenied: Denial, stream: string, url: string): unknown {
  if (error instanceof NotLeaderError) return new WrongNode(`${error.leader.address}:${error.leader.port}`, error);
  if (error instanceof MaxAppendSizeExceededError) return new LogError('appendLimitLowered', [error.maxAppendSize]);
  if (error instanceof StreamDeletedError) return new LogError('streamDeleted', [stream.replace(/^\$\$/, '')], error);
  if (error instanceof AccessDeniedError) {
    const isLogin = Number(error.code) === GRPC_UNAUTHENTICATED;
    return isLogin ? new LogError('logLoginRefused', [], error) : new LogError(ifDenied, [stream], error);
  }
  const reason = error instanceof Error && /No connection established(.*)/s.exec(error.message)?.[1];
  if (!reason) return error;
  if (reason.includes('certificate')) return new LogError('logCertificateUntrusted', [], error);
  if (reason.includes('wrong version number')) return new LogError('logLacksTls', [], error);
  // A node that is down refuses the connection. One that expects TLS takes it, and closes it without a word.
  if (reason.includes('Failed to connect') && !usesTls(url)) return new LogError('logMayNeedTls', [], error);
  return error;
}
