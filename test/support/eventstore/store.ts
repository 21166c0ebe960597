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

/** An `$acl` names the users with each right: to read and to write the stream, and then its metadata. */
export interface StreamMetadata {
  $maxCount?: number;
  $maxAge?: number;
  $tb?: number;
  $acl?: Partial<Record<'$r' | '$w' | '$mr' | '$mw', string | string[]>>;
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
  /** The first revision that each stream still has. */
  private readonly scavenged = new Map<string, number>();
  private nextPosition = 0;

  names(): string[] {
    return [...this.streams.keys()];
  }

  events(stream: string): readonly StoredEvent[] {
    return this.streams.get(stream) ?? [];
  }

  /** `$maxCount`, `$maxAge` and `$tb` hide older events from readers; revisions and the check for repeats still count them. */
  firstVisibleRevision(stream: string): number {
    const { $maxCount = Infinity, $maxAge, $tb = 0 } = this.metadataOf(stream);
    const events = this.events(stream);
    const expired = $maxAge ? events.findLastIndex(({ createdAt }) => Date.now() - createdAt > $maxAge * 1000) + 1 : 0;
    return Math.max(events.length - $maxCount, Math.min($tb, events.length), expired, this.scavenged.get(stream) ?? 0);
  }

  /** Makes what is hidden stay so. A stream keeps its last event, unless it was tombstoned. */
  scavenge(): void {
    for (const [stream, { length }] of this.streams) {
      this.scavenged.set(
        stream,
        this.isTombstoned(stream) ? length : Math.min(this.firstVisibleRevision(stream), length - 1),
      );
    }
  }

  /** What a search of the disks, or a read of `$all`, would find. */
  onDisk(stream: string): readonly StoredEvent[] {
    return this.events(stream).slice(this.scavenged.get(stream));
  }

  isSoftDeleted(stream: string): boolean {
    return this.metadataOf(stream).$tb === Number(LARGEST_REVISION);
  }

  isTombstoned(stream: string): boolean {
    return this.tombstones.has(stream);
  }

  /** Sets `$tb`, which by default is a soft delete. */
  hideBefore(stream: string, revision: number | bigint = LARGEST_REVISION): void {
    const others = JSON.stringify({ ...this.metadataOf(stream), $tb: undefined }).slice(1, -1);
    this.setMetadata(stream, `{"$tb":${revision}${others && ','}${others}}`);
  }

  setMetadata(stream: string, json: string): void {
    const content = { contentType: 'application/json', data: Buffer.from(json) };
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

  /** The last that was set, which replaces all that came before. */
  metadataOf(stream: string): StreamMetadata {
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
