import { EventEmitter } from 'node:events';
import { setImmediate as yieldToRequests, setTimeout as sleep } from 'node:timers/promises';
import type { AccessCatalog, Catalog } from '#catalog';
import { Batch, type Command, type Verdict } from './batch.js';
import type { Turn } from './event-log.js';
import type { Follower } from './follower.js';
import { LogError } from './log-error.js';
import type { Transaction } from './projection.js';
import { needsTurn, Race, type Contender } from './race.js';

const MAX_WAITING = 10_000;
const MAX_WAIT_MS = 10_000;
/** For a large change, and for the writes that queue behind one. */
const MAX_LONG_WAIT_MS = 60_000;
const HELD_POLL_MS = 20;

interface Waiting<State> extends Contender {
  command: Command<State, unknown>;
  /** It is a large change, or has met one. */
  mayWaitLong: boolean;
  /** It is left out until this turn of another writer's is over. The next may let it pass. */
  heldBy?: Turn;
  settle(verdict: Verdict<unknown>): void;
}

/**
 * Writes one company's commands: decides them in a transaction of the projection, appends their events to the log, and
 * then keeps the transaction. The commands that wait while one append is under way share the next.
 */
export class Writer<State extends Catalog & AccessCatalog> extends EventEmitter<{
  appended: [seconds: number];
  conflict: [];
}> {
  /** Why the log or the projection failed the last batch, if it did. */
  failure: Error | undefined;
  private readonly waiting = new Set<Waiting<State>>();
  private draining: Promise<void> | undefined;
  /** Of the batch under way. None is given out before that has landed. */
  private readonly verdicts = new Map<Waiting<State>, Verdict<unknown>>();
  /** The command that is being added to it. If the batch fails just then, it is this one's doing. */
  private adding: Waiting<State> | undefined;
  private isAppending = false;
  /** How many commands the batch may take. */
  private room = Infinity;
  private readonly race: Race | undefined;

  constructor(private readonly follower: Follower<State>) {
    super();
    const rivals = follower.log.rivalsIn?.(follower.company);
    this.race = rivals && new Race(rivals);
  }

  get waitingCount(): number {
    return this.waiting.size;
  }

  /** Gives a decision only once it is known to hold for the log. */
  submit<Answer>(command: Command<State, Answer>): Promise<Verdict<Answer>> {
    if (this.waiting.size >= MAX_WAITING) return Promise.reject(new LogError('tooManyWaiting', [MAX_WAITING]));

    return new Promise((resolve) => {
      const entry: Waiting<State> = {
        command,
        mayWaitLong: false,
        decidingMs: 0,
        turns: 0,
        mayRevoke: false,
        settle: (verdict) => {
          clearTimeout(timer);
          this.waiting.delete(entry);
          entry.endTurn?.();
          resolve(verdict as Verdict<Answer>);
        },
      };
      let waitedMs = 0;
      const timer = setTimeout(() => {
        waitedMs += MAX_WAIT_MS;
        const isUnderWay = this.isAppending && this.verdicts.has(entry);
        const mayWaitLong = entry.mayWaitLong || this.follower.standby?.isWriting() || this.race?.isBehindLargeChange;
        // The log has its own limits on an append, and an answer that is certain is worth a little more waiting.
        const limitMs = MAX_LONG_WAIT_MS + (isUnderWay ? MAX_LONG_WAIT_MS : 0);
        if (mayWaitLong && waitedMs < limitMs) timer.refresh();
        else if (isUnderWay) entry.settle({ error: new LogError('outcomeUnknown') });
        else entry.settle({ error: new LogError('waitedTooLong', [waitedMs / 1000]) });
      }, MAX_WAIT_MS);

      this.waiting.add(entry);
      this.draining ??= this.drain();
    });
  }

  /** For a shutdown, which cannot wait for another writer's turn to end. */
  stopYielding(): void {
    this.race?.stopYielding();
  }

  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    const { race, waiting } = this;
    race?.beginStreak();
    do {
      // Requests that have already arrived get to join this batch.
      await yieldToRequests();
      const began = performance.now();
      if (!(await this.writeBatch())) race?.beginStreak();
      if (race && waiting.size > 0) await race.leaveGap(performance.now() - began);
      while (race?.turn && this.areAllHeld()) await sleep(HELD_POLL_MS);
    } while (waiting.size > 0);
    this.draining = undefined;
  }

  private areAllHeld(): boolean {
    return this.waiting.size > 0 && [...this.waiting].every((entry) => this.isHeld(entry));
  }

  private isHeld({ heldBy }: Waiting<State>): boolean {
    return heldBy !== undefined && heldBy === this.race?.turn;
  }

  private async writeBatch(): Promise<boolean> {
    const { follower, verdicts } = this;
    try {
      // Trying a read first lets writes be refused for certain while the log is down.
      if (!follower.isTrusted || follower.failure) await follower.catchUp();
      if (this.race?.isBehindLargeChange) await this.finishLargeChange();
      const logId = await follower.identity.current();

      const landed = await follower.projection.transaction((transaction) => this.decideAndAppend(transaction, logId));
      if (!landed) {
        this.emit('conflict');
        await this.recoverFromLoss();
        return false;
      }
      for (const [entry, verdict] of verdicts) entry.settle(verdict);
      this.failure = undefined;
      return true;
    } catch (error) {
      const affected = verdicts.size > 0 ? verdicts.keys() : this.waiting;
      // The transaction is undone, with whatever that command had applied. The others are decided again without it.
      if (this.adding) this.fail([this.adding], error as Error);
      else if (!follower.isHeldUpByStandby(error)) this.fail(affected, error as Error);
      return false;
    } finally {
      // No newcomer joins those others, or a stream of failing commands could hold them up for ever.
      const others = this.adding ? Math.min(this.room - 1, this.waiting.size) : 0;
      this.room = others > 0 ? others : Infinity;
      this.adding = undefined;
      verdicts.clear();
    }
  }

  private async recoverFromLoss(): Promise<void> {
    const slow = [...this.verdicts.keys()].find(needsTurn);
    this.verdicts.clear();
    await Promise.all([this.follower.catchUp(), this.finishLargeChange()]);
    if (!this.race || !slow || !this.waiting.has(slow)) return;

    try {
      await this.race.takeTurnFor(slow);
    } catch (error) {
      return slow.settle({ error });
    }
    // Something may have landed while the rivals were being told.
    if (this.waiting.has(slow)) await this.follower.catchUp();
    else slow.endTurn!();
  }

  private async finishLargeChange(): Promise<void> {
    if (await this.race?.finishLargeChange()) for (const entry of this.waiting) entry.mayWaitLong = true;
  }

  private async decideAndAppend(transaction: Transaction<State>, logId: string): Promise<boolean> {
    const { follower, verdicts } = this;
    if (!follower.isTrusted) return false;

    // Another process on this folder may have applied a restore that this one has not yet heard of.
    const { sequence, logId: lastLogId } = transaction.checkpoint;
    if (sequence > 0 && lastLogId !== logId) logId = await follower.identity.refresh();

    const batch = this.decide(transaction, logId);
    if (verdicts.size === 0) return true;

    // With no append, no conflict would show that these verdicts rest on stale state.
    if (batch.events.length === 0)
      return (await follower.log.head(follower.company)) === transaction.checkpoint.sequence;

    if ((await this.append(batch)) === 'conflict') return false;

    try {
      follower.keep(transaction);
    } catch (error) {
      // The events are durable, so the writes have succeeded. Reads wait until the follower has applied them.
      follower.noteFailure(error as Error);
    }
    follower.noteAdvance(batch.events.at(-1)!.sequence);
    return true;
  }

  private decide(transaction: Transaction<State>, logId: string): Batch<State> {
    const { verdicts, race } = this;
    const batch = new Batch(transaction, logId, this.follower.projection.meter, race);
    for (const entry of this.waiting) {
      if (verdicts.size === this.room) break;
      if (this.isHeld(entry)) continue;
      const began = performance.now();
      this.adding = entry;
      const verdict = batch.add(entry.command);
      this.adding = undefined;
      entry.decidingMs += performance.now() - began;
      if (!verdict) break;
      // A revocation earlier in the batch wins or loses with this command.
      entry.mayRevoke = batch.mayRevoke;
      entry.heldBy = verdict === 'held' ? race?.turn : undefined;
      if (verdict === 'held') entry.mayWaitLong = true;
      else verdicts.set(entry, verdict);
    }
    if (batch.isLarge) for (const entry of this.waiting) entry.mayWaitLong = true;
    return batch;
  }

  private async append({ events, bytes }: Batch<State>): Promise<'appended' | 'conflict'> {
    const began = performance.now();
    const { log, company } = this.follower;
    this.isAppending = true;
    const outcome = await log.append(company, events, bytes).finally(() => (this.isAppending = false));
    if (outcome === 'appended') this.emit('appended', (performance.now() - began) / 1000);
    return outcome;
  }

  private fail(entries: Iterable<Waiting<State>>, error: Error): void {
    const code = error instanceof LogError ? error.code : undefined;
    if (code) this.failure = error;
    if (code === 'outcomeUnknown' || code === 'logUnavailable') this.follower.noteFailure(error);
    for (const entry of entries) entry.settle({ error });
  }
}
