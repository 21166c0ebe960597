import { EventEmitter } from 'node:events';
import { setImmediate as yieldToRequests, setTimeout as sleep } from 'node:timers/promises';
import type { Catalog } from '#catalog';
import { withTimeout } from '#runtime';
import { checkpointAt, lossBefore, readAfter, START, type Checkpoint, type Loss } from './checkpoint.js';
import type { EventLog } from './event-log.js';
import { LogError } from './log-error.js';
import type { LogIdentity } from './log-identity.js';
import type { Projection, Transaction } from './projection.js';
import type { RecordedEvent } from './recorded-event.js';

const PAGE = 2000;
/** Saving rewrites every index page that was touched, so a follower that is far behind saves only this often. */
const TRANSACTION_MS = 2000;
const PROBE_MS = 1000;
/** Lets this instance's own writer finish, which makes most announcements needless. */
const SETTLE_MS = 5;
const REACH_MS = 5000;

interface FollowerEvents {
  advanced: [position: number];
  failing: [error: Error];
  recovered: [];
  startedOver: [discarded: Checkpoint, loss: Loss];
}

/** Keeps one company's projection level with its log. */
export class Follower<State extends Catalog> extends EventEmitter<FollowerEvents> {
  /** The projection is known to belong to this log, and has caught up with it once. */
  isTrusted = false;
  /** Why the last attempt to reach the log failed, if it did. */
  failure: Error | undefined;
  /** No read may show less than this instance has already shown or acknowledged. */
  floor = 0;

  private running: Promise<void> = Promise.resolve();
  private queued: Promise<void> | undefined;
  private stopWatching: (() => void) | undefined;
  private isStopped = false;

  constructor(
    readonly company: string,
    readonly log: EventLog,
    readonly identity: LogIdentity,
    readonly projection: Projection<State>,
  ) {
    super();
    this.setMaxListeners(0);
  }

  start(): void {
    // A failure is announced once, as `failing`, and the next probe tries again.
    const follow = (): void => void this.catchUp().catch(() => undefined);
    const probe = setInterval(follow, PROBE_MS);

    let announced = 0;
    let settling: NodeJS.Timeout | undefined;
    const unwatch = this.log.watch(this.company, (head) => {
      announced = head;
      settling ??= setTimeout(() => {
        settling = undefined;
        if (announced > this.floor) follow();
      }, SETTLE_MS);
    });

    this.stopWatching = () => {
      unwatch();
      clearInterval(probe);
      clearTimeout(settling);
    };
    follow();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.stopWatching?.();
    await Promise.allSettled([this.running, this.queued]);
  }

  /** Applies all that the log shows from now on, which may lag: see `reach`. Callers that arrive together share a run. */
  catchUp(): Promise<void> {
    const run = (): Promise<void> => {
      this.queued = undefined;
      return (this.running = this.applyAll());
    };
    return (this.queued ??= this.running.then(run, run));
  }

  /** Applies all that the log holds at the time of the call, and waits a few seconds at most for a later position. */
  async reach(position: number): Promise<void> {
    const deadline = performance.now() + REACH_MS;
    const tooSlow = (): LogError => new LogError('positionNotReached', [Math.max(position, this.floor)]);
    // Only the head is sure to be current, and no read after it shows less.
    await withTimeout(this.log.head(this.company), REACH_MS, tooSlow);
    for (;;) {
      await withTimeout(this.catchUp(), deadline - performance.now(), tooSlow);
      if (this.floor >= position) return;
      if (deadline - performance.now() < 500) break;
      await sleep(100);
    }
    await sleep(Math.max(0, deadline - performance.now()));
    throw new LogError('positionBeyondLog', [position, this.floor]);
  }

  /** Empties the projection and fills it again. */
  async rebuild(): Promise<void> {
    // The checkpoint may be the only sign that the log was restored, so it is checked before it goes.
    const from = this.projection.checkpoint();
    if (!(await readAfter(this.log, this.company, from, 1))) await this.identity.retire(from.logId);
    // If the first events were deleted, this fails while the projection still has what they said.
    await readAfter(this.log, this.company, START, 1);

    await this.projection.transaction((transaction) => {
      transaction.clear();
      transaction.keep();
    });
    await this.catchUp();
  }

  /** For a full disk: applies the events in a transaction that cannot be saved, asks that, and lets it go. */
  queryUnsaved<T>(query: (catalog: State) => T): Promise<T> {
    return this.projection.transaction(async (transaction) => {
      const page = await readAfter(this.log, this.company, transaction.checkpoint, PAGE);
      if (!page || page.length === PAGE) throw new LogError('diskFull');
      await this.applyToEndOfChange(transaction, page);
      this.noteAdvance(transaction.checkpoint.sequence);
      return query(transaction.catalog);
    });
  }

  noteAdvance(position: number): void {
    if (position <= this.floor) return;
    this.floor = position;
    this.emit('advanced', position);
  }

  noteFailure(error: Error): void {
    if (!this.failure) this.emit('failing', error);
    this.failure = error;
  }

  private async applyAll(): Promise<void> {
    try {
      // The log may have been replaced while it was out of reach.
      await (this.failure ? this.identity.refresh() : this.identity.current());
      // As in `reach`: a node that is behind must not be the one to vouch for the projection.
      if (!this.isTrusted) await this.log.head(this.company);
      while (!this.isStopped && (await this.applySome())) await yieldToRequests();
    } catch (error) {
      this.noteFailure(error as Error);
      throw error;
    }
    if (this.isStopped) throw new LogError('logUnavailable');
    if (this.failure) this.emit('recovered');
    this.failure = undefined;
    this.isTrusted = true;
  }

  /** Tells whether there may be more. */
  private async applySome(): Promise<boolean> {
    const from = this.projection.checkpoint();
    const page = await this.pageAfter(from);
    if (!page) return this.startOver(from);
    if (page.length === 0) {
      this.noteAdvance(from.sequence);
      return false;
    }

    return this.projection.transaction(async (transaction) => {
      // Meanwhile the writer, or another process on this folder, may have applied some of these or cleared everything.
      if (transaction.checkpoint.sequence < from.sequence) return true;
      const unseen = page.filter(({ sequence }) => sequence > transaction.checkpoint.sequence);
      await this.applyToEndOfChange(transaction, unseen);
      const mayBeMore = page.length === PAGE;
      if (mayBeMore) await this.applyFurtherPages(transaction);
      transaction.keep();
      this.noteAdvance(transaction.checkpoint.sequence);
      return mayBeMore;
    });
  }

  private async applyFurtherPages(transaction: Transaction<State>): Promise<void> {
    const deadline = performance.now() + TRANSACTION_MS;
    while (!this.isStopped && performance.now() < deadline) {
      await yieldToRequests();
      // What is applied so far is kept, and the next round meets whatever stopped this one.
      const page = (await this.pageAfter(transaction.checkpoint).catch(() => undefined)) ?? [];
      await this.applyToEndOfChange(transaction, page);
      if (page.length < PAGE) return;
    }
  }

  private async pageAfter(checkpoint: Checkpoint): Promise<RecordedEvent[] | undefined> {
    const page = await readAfter(this.log, this.company, checkpoint, PAGE);
    const last = page?.at(-1);
    if (last && last.logId !== checkpoint.logId) await this.identity.refresh();
    return page;
  }

  private async applyToEndOfChange(transaction: Transaction<State>, events: RecordedEvent[]): Promise<void> {
    for (let last = events.at(-1); last; last = events.at(-1)) {
      transaction.apply(events);
      if (last.sequence === last.changeEnd) return;

      const rest = Math.min(PAGE, last.changeEnd - last.sequence);
      events = (await readAfter(this.log, this.company, checkpointAt(last), rest)) ?? [];
      if (events.length === 0) throw new LogError('copyUnfinished');
    }
  }

  private async startOver(discarded: Checkpoint): Promise<true> {
    this.isTrusted = false;
    this.floor = 0;
    const loss = await lossBefore(this.log, this.company, discarded);
    await this.identity.retire(discarded.logId);
    await this.projection.transaction((transaction) => {
      if (transaction.checkpoint.eventId !== discarded.eventId) return;
      transaction.clear();
      transaction.keep();
    });
    this.emit('startedOver', discarded, loss);
    return true;
  }
}
