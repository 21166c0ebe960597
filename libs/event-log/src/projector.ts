import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Catalog } from '#catalog';
import type { Meter } from '#runtime';
import { checkpointAt, readAfter, type Checkpoint } from './checkpoint.js';
import type { EventLog } from './event-log.js';
import { LogError } from './log-error.js';
import type { LogIdentity } from './log-identity.js';
import type { Transaction } from './projection.js';
import { byteSize, PAGE_BYTES, type RecordedEvent } from './recorded-event.js';

const PAGE = 2000;
const LIGHT_PAGE = 1000;
/** Between these, requests are served. */
const SLICE = 100;
/** Saving rewrites every index page that was touched, so a follower that is far behind saves only this often. */
const TRANSACTION_MS = 2000;

export type OnProgress = (position: number, head: number) => void;

/** The stores count bytes in their own ways, and the checkpoint's own event takes some of the room. */
export const mayBeCutShort = (page: RecordedEvent[]): boolean =>
  page.length === PAGE || byteSize(page) > PAGE_BYTES / 4;

/** The whole changes of a page, unless it is the start of a long backlog. */
export const lightPartOf = (page: RecordedEvent[]): RecordedEvent[] =>
  page.length > LIGHT_PAGE ? [] : page.filter(({ changeEnd }) => changeEnd <= page.at(-1)!.sequence);

/** Reads one company's events by the page, and applies them to its projection. */
export class Projector {
  constructor(
    private readonly company: string,
    private readonly log: EventLog,
    private readonly identity: LogIdentity,
    private readonly meter: Meter,
  ) {}

  /** Gives `undefined` if the checkpoint is not of this log. */
  async pageAfter(checkpoint: Checkpoint): Promise<RecordedEvent[] | undefined> {
    const page = await readAfter(this.log, this.company, checkpoint, PAGE, PAGE_BYTES);
    const last = page?.at(-1);
    if (last && last.logId !== checkpoint.logId) await this.identity.refresh();
    return page;
  }

  /** For a thread that serves requests. An event that is too heavy for it throws. */
  async inSlices(transaction: Transaction<Catalog>, events: RecordedEvent[]): Promise<void> {
    for (let start = 0; start < events.length; start += SLICE) {
      if (start > 0) await yieldToRequests();
      this.meter.within(() => transaction.apply(events.slice(start, start + SLICE)));
    }
  }

  /** These events, and the pages after them for a while. */
  async backlog(transaction: Transaction<Catalog>, page: RecordedEvent[], isStopped: () => boolean): Promise<void> {
    const deadline = performance.now() + TRANSACTION_MS;
    await this.toEndOfChange(transaction, page);
    while (mayBeCutShort(page) && !isStopped() && performance.now() < deadline) {
      await yieldToRequests();
      // What is applied so far is kept, and the next round meets whatever stopped this one.
      page = (await this.pageAfter(transaction.checkpoint).catch(() => undefined)) ?? [];
      await this.toEndOfChange(transaction, page);
    }
  }

  /** All that the log holds, or else it throws. */
  async everything(transaction: Transaction<Catalog>, onProgress?: OnProgress): Promise<void> {
    const head = await this.log.head(this.company);
    while (transaction.checkpoint.sequence < head) {
      const page = await this.pageAfter(transaction.checkpoint);
      if (!page?.length) throw new LogError('logUnavailable');
      await this.toEndOfChange(transaction, page);
      onProgress?.(transaction.checkpoint.sequence, head);
    }
  }

  private async toEndOfChange(transaction: Transaction<Catalog>, events: RecordedEvent[]): Promise<void> {
    for (let last = events.at(-1); last; last = events.at(-1)) {
      transaction.apply(events);
      if (last.sequence === last.changeEnd) return;

      const rest = Math.min(PAGE, last.changeEnd - last.sequence);
      events = (await readAfter(this.log, this.company, checkpointAt(last), rest, PAGE_BYTES)) ?? [];
      if (events.length === 0) throw new LogError('copyUnfinished');
    }
  }
}
