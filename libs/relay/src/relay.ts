import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { LogError, type EventLog } from '#event-log';
import { Wakeup, withTimeout } from '#runtime';
import { CompanyRelay } from './company-relay.js';
import type { KafkaSettings } from './kafka-settings.js';
import { Lease } from './lease.js';
import { Publisher } from './publisher.js';

const IDLE_MS = 500;
const RETRY_MS = 1000;
const PROBE_MS = 3000;
const STOP_MS = 5000;

export type RelayState = 'connecting' | 'relaying' | 'standby' | 'failing';

/** Publishes the log to Kafka, on one instance at a time. The backlog waits in the log. */
export class Relay {
  state: RelayState = 'connecting';
  isKafkaUp = false;
  /** Why nothing is relayed, in words that anyone may read. */
  problem: string | undefined;
  private readonly lease: Lease;
  private readonly wakeup = new Wakeup();
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  private probedAt = 0;

  constructor(
    private readonly log: EventLog,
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
    this.stopping.abort();
    this.wakeup.signal();
    const isConnected = this.state === 'relaying' || this.state === 'standby';
    if (this.running && isConnected) await withTimeout(this.running, STOP_MS).catch(() => undefined);
  }

  private get isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  private async run(): Promise<void> {
    while (!this.isStopping) {
      const publisher = new Publisher(this.settings, this.logger);
      try {
        // Only an instance that can reach Kafka contends for the lease.
        const destination = await publisher.connect();
        this.isKafkaUp = true;
        while (!this.isStopping) {
          if (await this.lease.hold()) await this.relayWhileHolding(publisher, destination);
          else await this.standBy(publisher);
        }
      } catch (error) {
        this.isKafkaUp = error instanceof LogError;
        const what = this.isKafkaUp ? 'use the log' : 'reach Kafka';
        if (this.state !== 'failing') this.logger.warn({ err: error }, `The relay cannot ${what}, and keeps trying`);
        this.state = 'failing';
      }
      // A lease that cannot be released expires.
      await Promise.allSettled([this.lease.release(), publisher.close()]);
      await this.pause(RETRY_MS);
    }
  }

  private async relayWhileHolding(publisher: Publisher, destination: string): Promise<void> {
    const { log, companies, logger } = this;
    const relays = await Promise.all(companies.map((name) => CompanyRelay.resume(log, name, destination, logger)));
    const unwatchers = companies.map((company) => log.watch(company, () => this.wakeup.signal()));
    try {
      while (await this.lease.hold()) {
        const isLastRound = this.isStopping;
        let hasMore = false;
        for (const relay of relays) hasMore = (await relay.sendPage(publisher)) || hasMore;
        this.enter('relaying');
        if (isLastRound) break;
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

  private async standBy(publisher: Publisher): Promise<void> {
    await this.probe(publisher);
    this.enter('standby');
    await this.pause(IDLE_MS);
  }

  /** Without traffic, only asking shows that Kafka has gone. */
  private async probe(publisher: Publisher): Promise<void> {
    if (performance.now() - this.probedAt < PROBE_MS) return;
    await publisher.clusterId();
    this.probedAt = performance.now();
  }

  private async pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.stopping.signal }).catch(() => undefined);
  }

  private enter(state: 'relaying' | 'standby'): void {
    if (this.state !== state) this.logger.info(state === 'relaying' ? 'Relaying to Kafka' : 'Another instance relays');
    this.state = state;
  }
}
