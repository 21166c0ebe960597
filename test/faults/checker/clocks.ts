import type { ClockSpan, LogEvent } from '../evidence.js';
import type { Attempt } from '../history.js';
import type { Assignment } from './access.js';

/** The faults skew a clock by no more than this, or else by so much that the service must see through it. */
const BELIEVED_MS = 86_400_000;
/** Between the clients' clock and the machine's. */
const SLACK_MS = 20;

/** Whether an assignment is within its dates. While a clock is moved, or an end passes, it may be either. */
export interface Timely {
  possibly(assignment: Assignment): boolean;
  certainly(assignment: Assignment): boolean;
}

/** What the instances' clocks read, and what the log lets them know of the time. */
export class Clocks {
  /** The events that bear a later time than any before them, but for those of a clock that had leapt. */
  private readonly records: { sequence: number; time: number }[] = [];

  constructor(
    log: LogEvent[],
    private readonly spans: ClockSpan[],
    endedAt: number,
  ) {
    for (const event of log) {
      const time = Date.parse(event.time);
      // The service dates a change from a clock that is behind a millisecond after the latest.
      const isRecord = time > (this.records.at(-1)?.time ?? 0) + 1 && time < endedAt + BELIEVED_MS;
      if (isRecord) this.records.push({ sequence: event.sequence, time });
    }
  }

  timelyFor({ instance, sentAt, endedAt, position = NaN }: Attempt): Timely {
    const during = this.spans.filter(
      (span) => span.instance === instance && span.from <= endedAt && sentAt <= span.until,
    );
    const skews = during.map(({ skewMs }) => skewMs);
    const [earliest, latest] = [sentAt + Math.min(...skews) - SLACK_MS, endedAt + Math.max(...skews) + SLACK_MS];
    const last = this.records.findLastIndex(({ sequence }) => sequence <= position);
    // The last but one: the very last may stand in for a leap from before the assignment.
    const [witness, logTime] = [this.records[last - 1], (this.records[last]?.time ?? 0) + SLACK_MS];
    // A clock from before the first event cannot tell a leap from the truth.
    const knownTime = earliest < this.records[0]?.time ? Infinity : Math.max(latest, logTime);

    return {
      possibly: ({ start, end, createdAt }) =>
        start <= latest && earliest < end && !(witness?.sequence > createdAt && witness.time >= end),
      certainly: ({ start, end }) => start <= earliest && (end === Infinity || knownTime < end),
    };
  }
}
