import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { isRefusalByLog, LogError, withoutCompany, type EventLog, type LogIdentity } from '#event-log';
import { Wakeup, withTimeout } from '#runtime';
import { CompanyRelay } from './company-relay.js';
import { KafkaRefusal } from './kafka-refusal.js';
import type { KafkaSettings } from './kafka-settings.js';
import { Lease } from './lease.js';
import { isOutdated, Publisher } from './publisher.js';

const IDLE_MS = 500;
const RETRY_MS = 1000;
const PROBE_MS = 3000;
const STOP_MS = 5000;
/** Leaves the rest of a stop for the last page, the checkpoints and the lease. */
const DRAIN_MS = 2000;
/** A topic that is new, or has just moved, takes a moment to find its leader. That is no outage. */
const SETTLING = { tries: 5, pauseMs: 100 };

export type RelayState = 'connecting' | 'relaying' | 'standby' | 'failing';

/** Publishes the log to Kafka, on one instance at a time. The backlog waits in the log. */
export class Relay {
  state: RelayState = 'connecting';
  isKafkaUp = false;
  /** Why events are not relayed, in words that anyone may read. */
  problem: string | undefined;
  private readonly lease: Lease;
  private readonly wakeup = new Wakeup();
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  private probedAt = 0;
  private drainUntil = Infinity;
  private settlingTries = 0;
  /** Why the log refuses the companies that it does. */
  private readonly refusals = new Map<string, string>();

  constructor(
    private readonly log: EventLog,
    private readonly identity: LogIdentity,
    private readonly companies: string[],
    private readonly settings: KafkaSettings,
    private readonly logger: Logger,
  ) {
    this.lease = new Lease(log);
  }

  start(): void {
    this.running = this.run();
  }

  /** Sends what is waiting and hands the lease over, if Kafka and the log allow it in time. */
  async stop(): Promise<void> {
    this.drainUntil = performance.now() + DRAIN_MS;
    this.stopping.abort();
    this.wakeup.signal();
    if (this.running && this.isConnected) await withTimeout(this.running, STOP_MS).catch(() => undefined);
  }

  private get isConnected(): boolean {
    return this.state === 'relaying' || this.state === 'standby';
  }

  private get isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  private async run(): Promise<void> {
    while (!this.isStopping) {
      const publisher = new Publisher(this.settings, this.logger);
      try {
        // Only an instance that can reach Kafka contends for the lease.
        await publisher.connect();
        this.isKafkaUp = true;
        while (!this.isStopping) {
          if (await this.holdLease()) await this.relayWhileHolding(publisher);
          else await this.standBy(publisher);
        }
      } catch (error) {
        const isSettling = isOutdated(error) && ++this.settlingTries <= SETTLING.tries;
        if (!isSettling) this.fail(error);
        else if (this.isConnected) this.state = 'connecting';
      }
      // A lease that cannot be released expires.
      await Promise.allSettled([this.lease.release(), publisher.close()]);
      await this.pause(this.state === 'failing' ? RETRY_MS : SETTLING.pauseMs);
    }
  }

  /** Fails unless it is the expected log. Another's events must not be sent, nor its checkpoints used. */
  private async holdLease(): Promise<boolean> {
    await this.identity.current();
    return this.lease.hold();
  }

  private async relayWhileHolding(publisher: Publisher): Promise<void> {
    const { log, companies, logger } = this;
    const relays = companies.map((company) => new CompanyRelay(log, company, publisher, logger));
    // The last holder has sent more since this instance looked.
    await publisher.checkTopic();
    await Promise.all(relays.map((relay) => relay.resume()));
    const unwatchers = companies.map((company) => log.watch(company, () => this.wakeup.signal()));
    try {
      while (await this.holdLease()) {
        const { isStopping } = this;
        let hasMore = false;
        for (const relay of relays) hasMore = (await this.sendPageOf(relay)) || hasMore;
        this.enter('relaying');
        if (isStopping && (!hasMore || performance.now() > this.drainUntil)) break;
        if (hasMore) continue;

        await this.probe(publisher);
        await this.wakeup.wait(IDLE_MS);
      }
    } finally {
      for (const unwatch of unwatchers) unwatch();
      // A lost lease leaves the checkpoint to its new holder.
      if (this.lease.isHeld) await Promise.allSettled(relays.map((relay) => relay.save()));
    }
  }

  /** One company's deleted stream holds up no other. */
  private async sendPageOf(relay: CompanyRelay): Promise<boolean> {
    const { company } = relay;
    try {
      const hasMore = await relay.sendPage();
      this.refusals.delete(company);
      return hasMore;
    } catch (err) {
      if (!isRefusalByLog(err)) throw err;
      if (!this.refusals.has(company))
        this.logger.error({ company, err }, 'The log refuses to give the relay these events');
      this.refusals.set(company, problemIn(err)!);
      return false;
    }
  }

  private async standBy(publisher: Publisher): Promise<void> {
    this.refusals.clear();
    await this.probe(publisher);
    this.enter('standby');
    await this.pause(IDLE_MS);
  }

  /** Without traffic, only asking shows that Kafka or the topic has gone. */
  private async probe(publisher: Publisher): Promise<void> {
    if (performance.now() - this.probedAt < PROBE_MS) return;
    await publisher.checkTopic();
    this.probedAt = performance.now();
  }

  private async pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.stopping.signal }).catch(() => undefined);
  }

  private enter(state: 'relaying' | 'standby'): void {
    if (this.state !== state) this.logger.info(state === 'relaying' ? 'Relaying to Kafka' : 'Another instance relays');
    this.state = state;
    [this.problem] = this.refusals.values();
    this.settlingTries = 0;
  }

  private fail(error: unknown): void {
    const problem = problemIn(error);
    const isLogAtFault = error instanceof LogError;
    if (this.state !== 'failing' || problem !== this.problem) {
      const what = isLogAtFault ? 'use the log' : 'reach Kafka';
      if (problem) this.logger.error({ topic: this.settings.topic }, problem);
      else this.logger.warn({ err: error }, `The relay cannot ${what}, and keeps trying`);
    }
    this.state = 'failing';
    this.problem = problem;
    this.isKafkaUp = isLogAtFault || problem !== undefined;
  }
}

function problemIn(error: unknown): string | undefined {
  if (error instanceof KafkaRefusal) return error.message;
  return isRefusalByLog(error) ? ApiError.from(withoutCompany(error))?.outsideHttp : undefined;
}
