import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { isRefusalByLog } from '#event-log';
import { Relay, relayedUpTo } from '#relay';
import { withTimeout } from '#runtime';
import { Store } from '../store.js';

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const SCRAPE_MS = 1500;
const COMPANY_LABEL = /[{,]company="([^"]*)"/;

@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = this.histogram('http_request_duration_seconds', 'Requests', [
    'method',
    'route',
    'status',
  ]);
  private readonly appends = this.histogram('append_duration_seconds', 'Appends, each of one batch of writes', [
    'company',
  ]);
  private readonly conflicts = this.counter(
    'append_conflicts_total',
    'Batches that were decided again because another instance wrote first',
  );
  private readonly lost = this.counter('lost_events_total', 'Events that this instance had, and the log has lost');
  private readonly waiting = this.gauge('waiting_writes', 'Writes that have no answer yet');
  private readonly logUp = this.gauge('log_up', '1 if the log answered during this scrape');
  private readonly logRefusing = this.gauge('log_refusing', '1 if the log denies access, or the stream cannot be used');
  private readonly logUnexpected = this.gauge('log_unexpected', '1 if the log is missing, or is not the expected one');
  private readonly projectionLag = this.gauge('projection_lag_events', 'Events in the log and not in the read model');
  private readonly relayLag = this.gauge('relay_lag_events', "Events in the log after the relay's checkpoint");

  constructor(
    private readonly store: Store,
    private readonly relay?: Relay,
  ) {
    collectDefaultMetrics({ register: this.registry });
    for (const { company, follower, writer } of store.companyStores.values()) {
      writer.on('appended', (seconds) => this.appends.observe({ company }, seconds));
      writer.on('conflict', () => this.conflicts.inc({ company }));
      // An alert on an increase needs the 0 before it.
      this.lost.inc({ company }, 0);
      follower.on('startedOver', (_, { from, to }) => this.lost.inc({ company }, to - from + 1));
    }
  }

  countRequest(method: string, route: string | undefined, status: number, seconds: number): void {
    this.requests.observe({ method, route: route ?? 'none', status }, seconds);
  }

  /** What concerns the whole process, and those companies. */
  async scrape(companies: readonly string[]): Promise<{ contentType: string; text: string }> {
    await Promise.all(companies.map((company) => this.measure(company)));
    const lines = (await this.registry.metrics()).split('\n').filter((line) => {
      const company = COMPANY_LABEL.exec(line)?.[1];
      return company === undefined || companies.includes(company);
    });
    return { contentType: this.registry.contentType, text: lines.join('\n') };
  }

  private async measure(company: string): Promise<void> {
    const { log, follower, writer } = this.store.companyStores.get(company)!;
    this.waiting.set({ company }, writer.waitingCount);
    let failure: unknown;
    try {
      const reading = Promise.all([log.apparentHead(company), this.relay && relayedUpTo(log, company)]);
      const [head, relayed] = await withTimeout(reading, SCRAPE_MS);
      this.projectionLag.set({ company }, Math.max(0, head - follower.projection.checkpoint().sequence));
      if (relayed !== undefined) this.relayLag.set({ company }, Math.max(0, head - relayed));
    } catch (error) {
      failure = error;
      // Without the log the lags are unknown, and an old value would look like good news.
      for (const lag of [this.projectionLag, this.relayLag]) lag.remove({ company });
    }
    this.logUp.set({ company }, Number(!failure || isRefusalByLog(failure)));
    this.logUnexpected.set({ company }, Number(this.store.identity.refusal !== undefined));
    const failures = [failure, writer.failure, ...(log.denials?.all ?? [])];
    this.logRefusing.set({ company }, Number(failures.some(isRefusalByLog)));
  }

  private histogram(name: string, help: string, labelNames: string[]): Histogram {
    return new Histogram({ name: `rolebook_${name}`, help, labelNames, buckets: BUCKETS, registers: [this.registry] });
  }

  private counter(name: string, help: string): Counter {
    return new Counter({ name: `rolebook_${name}`, help, labelNames: ['company'], registers: [this.registry] });
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name: `rolebook_${name}`, help, labelNames: ['company'], registers: [this.registry] });
  }
}
