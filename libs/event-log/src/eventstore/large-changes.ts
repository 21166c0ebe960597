import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SharedRuns } from '#runtime';
import type { RecordedEvent } from '../recorded-event.js';
import { appendUntilKnown } from './append-until-known.js';
import { LargeChange } from './aside.js';
import type { CompanyStream } from './company-stream.js';
import type { Connection } from './connection.js';
import { continuedBy, type OwnEntry } from './entries.js';
import { APPEND_BYTES } from './node-client.js';

/** A copy that has stood still for this long is taken over. Two copiers would do no harm, but take twice the work. */
const STALLED_MS = 1500;
const POLL_MS = 100;

/**
 * Writes one company's changes that need several appends. The whole change is put aside, and the append of its first part
 * to the company's stream decides it. Any instance can then copy the rest, and nothing else can land until one has.
 */
export class LargeChanges {
  isFinishing = false;
  private readonly copier = randomUUID();
  private readonly finishes = new SharedRuns(() => this.copyRest().finally(() => (this.isFinishing = false)));

  constructor(
    private readonly connection: Connection,
    private readonly stream: CompanyStream,
  ) {}

  /** Returns as soon as the change is decided. */
  async append(events: RecordedEvent[]): Promise<'appended' | 'conflict'> {
    const { connection, stream } = this;
    const after = events[0]!.sequence - 1;
    // Not to send it all in vain. A node that is behind says less than is true, and the append below settles that.
    if ((await connection.ask((node) => stream.head(node))) > after) return 'conflict';

    const change = await LargeChange.of(events);
    try {
      await stream.aside.put(change);
      const outcome = await appendUntilKnown(connection, stream.name, after, this.next(change, after), APPEND_BYTES);
      this.isFinishing ||= outcome === 'appended';
      return outcome;
    } finally {
      // If this fails, an instance that attends to the company tries again.
      this.finish()
        .then(() => this.tidy())
        .catch(() => undefined);
    }
  }

  finish(): Promise<boolean> {
    return this.finishes.next();
  }

  /** Finishes the change that is aside if that was decided, and clears away what is of no more use. */
  tidy(): Promise<void> {
    const { connection, stream } = this;
    return stream.aside.clear(async () => {
      for (;;) {
        const { last, unfinished } = await connection.ask((node) => stream.end(node));
        if (!unfinished) return last?.sequence ?? 0;
        await this.finish();
      }
    });
  }

  private async copyRest(): Promise<boolean> {
    const { connection, stream } = this;
    let seen: { sequence: number; at: number } | undefined;
    for (;;) {
      const { last, unfinished } = await connection.ask((node) => stream.end(node));
      if (!last || !unfinished) return seen !== undefined;
      this.isFinishing = true;

      const { sequence, metadata } = last;
      if (sequence !== seen?.sequence) seen = { sequence, at: performance.now() };
      if (metadata.continued?.copier === this.copier || performance.now() - seen.at > STALLED_MS) {
        const entries = this.next(unfinished, sequence);
        // Whoever copies a part sends the same events to the same place, so a repeat or a conflict loses nothing.
        await connection.ask((node) => node.append(stream.name, sequence, entries, APPEND_BYTES));
      } else {
        await sleep(POLL_MS);
      }
    }
  }

  private next(change: LargeChange, after: number): OwnEntry[] {
    const entries = change.entriesAfter(after);
    return entries.with(-1, continuedBy({ changeId: change.id, copier: this.copier }, entries.at(-1)!));
  }
}
