import { toCloudEvent, type CloudEvent } from '#contract';
import { LogError, type EventLog, type LogIdentity } from '#event-log';
import { wholeNumber } from '#rambase';

/** A slice ends with the event that passes this size, so only an empty one is the end of the feed. */
const SLICE_BYTES = 128 * 1024;
const SLICE_EVENTS = 250;

/** One company's events, as one reader over HTTP gets them. */
export class Feed {
  private bareLogId: Promise<string | undefined> | undefined;
  /** That of the event that the reader has come to. */
  private logId: string | undefined;

  constructor(
    private readonly log: EventLog,
    private readonly identity: LogIdentity,
    private readonly company: string,
  ) {}

  head(): Promise<number> {
    return this.log.head(this.company);
  }

  /** Fails if the log was restored since the slice before, which another instance may know before this one does. */
  async slice(after: number, limit = SLICE_EVENTS): Promise<CloudEvent[]> {
    const { log, company } = this;
    const events = limit > 0 ? await log.read(company, after, Math.min(limit, SLICE_EVENTS), SLICE_BYTES) : [];
    if (events.length === 0) return [];

    const follows = events[0]!.logId === this.logId || (await this.resumePoint(after, this.logId)) === after;
    if (!follows) throw new LogError('positionNotReached', [after]);
    this.logId = events.at(-1)!.logId;
    return events.map((event) => toCloudEvent(company, event));
  }

  /**
   * Where a reader resumes. One that names the log id of its last event, and whose event is gone after a restore,
   * starts over: its number for each log id removes the repeats, and it misses nothing.
   */
  async resumePoint(after: number, logId: string | undefined): Promise<number> {
    if (logId === undefined || after === 0) return after;
    const [last] = await this.log.read(this.company, after - 1, 1);
    return last?.logId === logId ? after : 0;
  }

  /** Likewise for `Last-Event-ID`, which always stands for a log id. `logId` is one that the request names beside it. */
  async resumePointOf(lastEventId: string, logId: string | undefined): Promise<number> {
    const [, sequence = lastEventId, ownLogId] = /^(\d+):([\w-]+)$/.exec(lastEventId) ?? [];
    const after = wholeNumber('Last-Event-ID', sequence);
    if (after === 0) return 0;

    const meant = ownLogId ?? logId ?? (await this.originalLogId());
    return meant === undefined ? 0 : this.resumePoint(after, meant);
  }

  /** A restored log uses sequences again, so an event that was written after a restore needs its log id too. */
  async idOf({ sequence, logid }: CloudEvent): Promise<string> {
    return logid === (await (this.bareLogId ??= this.originalLogId())) ? sequence : `${sequence}:${logid}`;
  }

  /** The log id of the company's events from before any restore, if there are such events. */
  private async originalLogId(): Promise<string | undefined> {
    const [first] = await this.log.read(this.company, 0, 1);
    return first && !(await this.identity.isSinceRestore(first.logId)) ? first.logId : undefined;
  }
}
