import { EventEmitter } from 'node:events';
import { setImmediate as yieldToRequests, setTimeout as sleep } from 'node:timers/promises';
import type { Catalog } from '#catalog';
import { readClocks, SharedRuns, TooHeavy, withTimeout, type ClockReadings } from '#runtime';
import { Projector, lightPartOf, mayBeCutShort, type OnProgress } from './projector.js';
import { lossBefore, readAfter, type Checkpoint, type Loss } from './checkpoint.js';
import type { EventLog } from './event-log.js';
import { isRefusalByLog, isWrongLog, LogError } from './log-error.js';
import type { LogIdentity } from './log-identity.js';
import type { Projection, Transaction } from './projection.js';
import type { RecordedEvent } from './recorded-event.js';
import type { Standby, Standing } from './standby.js';

const PROBE_MS = 1000;
/** Lets this instance's own writer finish, which makes most announcements needless. */
const SETTLE_MS = 5;
const REACH_MS = 5000;
const STANDBY_POLL_MS = 10;
/** A read that would have to wait for more events than this is refused at once. */
const FAR_BEHIND = 10_000;

interface FollowerEvents {
  advanced: [position: number];
  failing: [error: Error];
  recovered: [];
  startedOver: [discarded: Checkpoint, loss: Loss];
}

/** Keeps one company's projection level with its log. It says when to catch up, and the `Projector` does the work. */
export class Follower<State extends Catalog> extends EventEmitter<FollowerEvents> {
  /** The projection is known to belong to this log, and has caught up with it once. */
  isTrusted = false;
  /** Why the last attempt to reach the log failed, if it did. */
  failure: Error | undefined;
  /** No read may show less than this instance has already shown or acknowledged. */
  floor = 0;
  /** When the projection last had all that the log provably held. */
  confirmedAt: ClockReadings = [0, 0];
  /** Set on the thread that serves requests. */
  standby: Standby | undefined;

  private readonly projector: Projector;
  private readonly catchUps = new SharedRuns((): Promise<void> => this.applyAll());
  private epoch = 0;
  private isStandby = false;
  private standbyRun: Promise<void> | undefined;
  private isFarBehind = false;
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
    this.projector = new Projector(company, log, identity, projection.meter);
    identity.on('refused', () => this.refuse());
  }

  get standing(): Standing {
    return { isTrusted: this.isTrusted, floor: this.floor, confirmedAt: this.confirmedAt, epoch: this.epoch };
  }

  /** Makes this the standby of a follower on another thread, for one piece of work. */
  standIn(standing: Standing): void {
    ({ isTrusted: this.isTrusted, floor: this.floor, confirmedAt: this.confirmedAt, epoch: this.epoch } = standing);
    this.isStandby = true;
    this.identity.forget();
  }

  /** Takes in what the standby has shown or acknowledged. */
  learn({ floor, epoch }: Standing): void {
    if (epoch === this.epoch) this.noteAdvance(floor);
  }

  start(): void {
    // A failure is announced once, as `failing`, and the next probe tries again.
    const follow = (): void => void this.catchUp().catch(() => undefined);
    const probe = setInterval(() => {
      // Another instance may have found that events are missing, or an operator may have confirmed a restore.
      this.identity.forget();
      follow();
    }, PROBE_MS);

    let announced = 0;
    let settling: NodeJS.Timeout | undefined;
    const unwatch = this.log.watch(this.company, (head) => {
      announced = head;
      settling ??= setTimeout(() => {
        settling = undefined;
        if (announced > this.floor) follow();
      }, SETTLE_MS);
    });

    const leaveRivals = this.log.rivalsIn?.(this.company).attend();
    this.stopWatching = () => {
      unwatch();
      leaveRivals?.();
      clearInterval(probe);
      clearTimeout(settling);
    };
    follow();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.stopWatching?.();
    await this.catchUps.afterAll();
  }

  /** Applies all that the log shows from now on, which may lag: see `reach`. Callers that arrive together share a run. */
  catchUp(): Promise<void> {
    return this.catchUps.next();
  }

  /** Applies all that the log holds at the time of the call, and waits a few seconds at most for a later position. */
  async reach(position: number): Promise<void> {
    const [began, deadline] = [readClocks(), performance.now() + REACH_MS];
    const tooSlow = (): LogError => new LogError('positionNotReached', [Math.max(position, this.floor)]);
    // Only the head is sure to be current, and no read after it shows less.
    const head = await withTimeout(this.askHead(), REACH_MS, tooSlow);
    if (this.isFarBehind && this.standby && !this.failure) {
      throw new LogError('beingRebuilt', [this.projection.checkpoint().sequence, head]);
    }
    for (;;) {
      await withTimeout(this.catchUp(), deadline - performance.now(), tooSlow);
      if (this.floor >= head) this.confirmedAt = began;
      if (this.floor >= position) return;
      if (deadline - performance.now() < 500) break;
      await sleep(100);
    }
    await sleep(Math.max(0, deadline - performance.now()));
    throw new LogError('positionBeyondLog', [position, this.floor]);
  }

  /** Empties the projection and fills it again, in one transaction: until its end, readers see it as it was. */
  async rebuild(onProgress?: OnProgress): Promise<void> {
    // The checkpoint may be the only sign that this is the wrong log, so it is checked before it goes.
    await this.identity.current();
    const from = this.projection.checkpoint();
    if (!(await readAfter(this.log, this.company, from, 1))) await this.startOver(from);

    await this.projection.transaction(async (transaction) => {
      transaction.clear();
      await this.projector.everything(transaction, onProgress);
      this.keep(transaction);
    });
    await this.catchUp();
  }

  /** For a full disk: applies the events in a transaction that cannot be saved, asks that, and lets it go. */
  queryUnsaved<T>(query: (catalog: State) => T): Promise<T> {
    return this.projection.transaction(async (transaction) => {
      const page = await this.projector.pageAfter(transaction.checkpoint);
      if (!page || mayBeCutShort(page)) throw new LogError('diskFull');
      if (page.at(-1)?.changeEnd !== page.at(-1)?.sequence) throw new LogError('copyUnfinished');
      await this.projector.inSlices(transaction, page);
      this.noteAdvance(transaction.checkpoint.sequence);
      return query(transaction.catalog);
    });
  }

  keep(transaction: Transaction<State>): void {
    transaction.keep();
    if (!this.standby) this.projection.tidy();
  }

  /** A lock that the standby holds will be let go, so it is worth waiting for. */
  isHeldUpByStandby(error: unknown): boolean {
    return error instanceof LogError && error.code === 'storeLocked' && this.standby?.isWriting() === true;
  }

  noteAdvance(position: number): void {
    if (position <= this.floor) return;
    this.floor = position;
    this.emit('advanced', position);
  }

  noteFailure(error: Error): void {
    const isNews = !this.failure || (isWrongLog(error) && !isWrongLog(this.failure));
    if (isNews) this.emit('failing', error);
    this.failure = error;
  }

  private async applyAll(): Promise<void> {
    try {
      // The log may have been replaced while it was out of reach.
      const wasOutOfReach = this.failure && !isRefusalByLog(this.failure);
      await (wasOutOfReach ? this.identity.recheck() : this.identity.current());
      // As in `reach`: a node that is behind must not be the one to vouch for the projection.
      if (!this.isTrusted) await this.askHead();
      while (!this.isStopped && (await this.applySome())) await yieldToRequests();
      // Another company may have found it out meanwhile.
      if (this.identity.refusal) throw this.identity.refusal;
    } catch (error) {
      // It tells every company.
      if (isWrongLog(error) && !this.identity.refusal) await this.identity.recheck().catch(() => undefined);
      this.noteFailure(error as Error);
      throw error;
    }
    if (this.isStopped) throw new LogError('logUnavailable');
    if (this.failure) this.emit('recovered');
    this.failure = undefined;
    this.isTrusted = true;
    this.isFarBehind = false;
  }

  private async askHead(): Promise<number> {
    const head = await this.log.head(this.company);
    if (!this.isTrusted) this.isFarBehind ||= head - this.projection.checkpoint().sequence > FAR_BEHIND;
    return head;
  }

  /** Tells whether there may be more. */
  private async applySome(): Promise<boolean> {
    const from = this.projection.checkpoint();
    const page = await this.projector.pageAfter(from);
    if (!page) return this.startOver(from);
    if (page.length === 0) {
      this.noteAdvance(from.sequence);
      return false;
    }

    if (!this.standby)
      return this.applyFrom(from, page, (...work) => this.projector.backlog(...work, () => this.isStopped));

    const light = lightPartOf(page);
    if (light.length === 0) return this.leaveToStandby(this.standby, page.at(-1)!.changeEnd);
    try {
      const mayBeMore = await this.applyFrom(from, light, (...work) => this.projector.inSlices(...work));
      return mayBeMore || light.length < page.length;
    } catch (error) {
      if (error instanceof TooHeavy) return this.leaveToStandby(this.standby, light.at(-1)!.sequence);
      if (this.isHeldUpByStandby(error)) return true;
      throw error;
    }
  }

  private applyFrom(
    from: Checkpoint,
    page: RecordedEvent[],
    apply: (transaction: Transaction<State>, unseen: RecordedEvent[]) => Promise<void>,
  ): Promise<boolean> {
    return this.projection.transaction(async (transaction) => {
      // Meanwhile the writer, or another process on this folder, may have applied some of these or cleared everything.
      if (transaction.checkpoint.sequence < from.sequence) return true;
      await apply(
        transaction,
        page.filter(({ sequence }) => sequence > transaction.checkpoint.sequence),
      );
      this.keep(transaction);
      this.noteAdvance(transaction.checkpoint.sequence);
      return mayBeCutShort(page);
    });
  }

  /** The standby may be the one that wrote these events, and have more to do before it gets to this run. */
  private async leaveToStandby(standby: Standby, position: number): Promise<true> {
    const run = (this.standbyRun ??= standby.catchUp().finally(() => (this.standbyRun = undefined)));
    let isOver = false;
    const end = (): boolean => (isOver = true);
    void run.then(end, end);
    while (!this.isStopped && this.projection.checkpoint().sequence < position) {
      if (isOver) return run.then(() => true);
      await sleep(STANDBY_POLL_MS);
    }
    return true;
  }

  /** The projection stays as it is, for when the right log is back. */
  private refuse(): void {
    this.distrust();
    this.noteFailure(this.identity.refusal!);
  }

  private distrust(): void {
    this.epoch++;
    this.isTrusted = false;
    this.floor = 0;
  }

  /** Throws, unless an operator has given up the events that the projection has and the log lacks. */
  private async startOver(discarded: Checkpoint): Promise<true> {
    // The thread that serves reads must be the first to distrust the projection, and will at its next probe.
    if (this.isStandby) throw new LogError('logUnavailable');
    this.distrust();
    const logId = await this.identity.recheck({ company: this.company, checkpoint: discarded });
    // The right log may have come back just then.
    if (await readAfter(this.log, this.company, discarded, 1)) return true;

    const loss = await lossBefore(this.log, this.company, discarded, logId);
    await this.projection.transaction((transaction) => {
      if (transaction.checkpoint.eventId !== discarded.eventId) return;
      transaction.clear();
      transaction.keep();
    });
    this.emit('startedOver', discarded, loss);
    await this.askHead();
    return true;
  }
}
