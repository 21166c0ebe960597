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

/** The streams and EventStoreDB's rules for appending to them. Emits `appended`. */
export class Store extends EventEmitter<{ appended: [stream: string] }> {
  private readonly streams = new Map<string, StoredEvent[]>();
  private nextPosition = 0;

  names(): string[] {
    return [...this.streams.keys()];
  }

  events(stream: string): readonly StoredEvent[] {
    return this.streams.get(stream) ?? [];
  }

  /** `$maxCount` hides older events from readers; revisions and the check for repeats still count them. */
  firstVisibleRevision(stream: string): number {
    const metadata = this.events('$$' + stream).at(-1);
    const maxCount: number = (metadata && JSON.parse(metadata.data.toString()).$maxCount) ?? Infinity;
    return Math.max(0, this.events(stream).length - maxCount);
  }

  append(stream: string, expected: ExpectedRevision, proposed: ProposedEvent[]): AppendOutcome {
    const stored = this.events(stream);
    const conflict = { accepted: false, last: stored.at(-1) };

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
