import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';

export interface ProposedEvent {
  id: string;
  type: string;
  contentType: string;
  data: Buffer;
  metadata: Buffer;
}

export interface StoredEvent extends ProposedEvent {
  revision: number;
  /** Its place among the events of all streams. */
  position: number;
  createdAt: number;
}

export type ExpectedRevision = number | 'no_stream' | 'stream_exists' | 'any';

/** `last` is the append's last event, or after a conflict the stream's. */
export interface AppendOutcome {
  accepted: boolean;
  last: StoredEvent | undefined;
}

/** The `$tb` of a soft-deleted stream, and the revision of a tombstone. */
export const LARGEST_REVISION = 2n ** 63n - 1n;

/** The streams and EventStoreDB's rules for appending to them. */
export class Store extends EventEmitter<{ appended: [stream: string]; tombstoned: [stream: string] }> {
  private readonly streams = new Map<string, StoredEvent[]>();
  private readonly tombstones = new Set<string>();
  private nextPosition = 0;

  names(): string[] {
    return [...this.streams.keys()];
  }

  events(stream: string): readonly StoredEvent[] {
    return this.streams.get(stream) ?? [];
  }

  /** `$maxCount` and `$tb` hide older events from readers; revisions and the check for repeats still count them. */
  firstVisibleRevision(stream: string): number {
    const { $maxCount = Infinity, $tb = 0 } = this.metadataOf(stream);
    const { length } = this.events(stream);
    return Math.max(length - $maxCount, Math.min($tb, length));
  }

  isSoftDeleted(stream: string): boolean {
    return this.metadataOf(stream).$tb === Number(LARGEST_REVISION);
  }

  isTombstoned(stream: string): boolean {
    return this.tombstones.has(stream);
  }

  /** Sets `$tb`, which by default is a soft delete. */
  hideBefore(stream: string, revision: number | bigint = LARGEST_REVISION): void {
    const content = { contentType: 'application/json', data: Buffer.from(`{"$tb":${revision}}`) };
    this.write('$$' + stream, [{ id: randomUUID(), type: '$metadata', metadata: Buffer.alloc(0), ...content }]);
  }

  tombstone(stream: string): void {
    this.tombstones.add(stream);
    this.emit('tombstoned', stream);
  }

  /** What a node keeps that hears of no later append. */
  snapshot(): Store {
    const copy = new Store();
    for (const [stream, events] of this.streams) copy.streams.set(stream, [...events]);
    for (const stream of this.tombstones) copy.tombstones.add(stream);
    return copy;
  }

  append(stream: string, expected: ExpectedRevision, proposed: ProposedEvent[]): AppendOutcome {
    const stored = this.events(stream);
    const conflict = { accepted: false, last: stored.at(-1) };

    // It comes back without its events, and goes on from its old revision.
    if (this.isSoftDeleted(stream) && ['any', 'no_stream', stored.length - 1].includes(expected)) {
      this.hideBefore(stream, stored.length);
      return this.write(stream, proposed);
    }

    if (expected === 'stream_exists' && stored.length === 0) return conflict;
    // The real server spots only some repeats that state no revision, so this one spots none.
    if (expected === 'any' || expected === 'stream_exists') return this.write(stream, proposed);

    const first = expected === 'no_stream' ? 0 : expected + 1;
    if (first === stored.length) return this.write(stream, proposed);

    const isRepeat = proposed.length > 0 && proposed.every(({ id }, index) => stored[first + index]?.id === id);
    return isRepeat ? { accepted: true, last: stored[first + proposed.length - 1] } : conflict;
  }

  truncate(stream: string, length: number): void {
    if (length === 0) this.streams.delete(stream);
    else this.streams.get(stream)?.splice(length);
  }

  private metadataOf(stream: string): { $maxCount?: number; $tb?: number } {
    return JSON.parse(
      this.events('$$' + stream)
        .at(-1)
        ?.data.toString() ?? '{}',
    );
  }

  private write(stream: string, proposed: ProposedEvent[]): AppendOutcome {
    const stored = this.streams.get(stream) ?? [];
    for (const event of proposed) {
      stored.push({ ...event, revision: stored.length, position: this.nextPosition++, createdAt: Date.now() });
    }
    if (proposed.length > 0) {
      this.streams.set(stream, stored);
      this.emit('appended', stream);
    }
    return { accepted: true, last: stored.at(-1) };
  }
}
