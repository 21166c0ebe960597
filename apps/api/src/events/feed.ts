import { toCloudEvent, type CloudEvent } from '#contract';
import type { EventLog } from '#event-log';

export async function readFeed(log: EventLog, company: string, after: number, limit: number): Promise<CloudEvent[]> {
  const events = limit > 0 ? await log.read(company, after, limit) : [];
  return events.map((event) => toCloudEvent(company, event));
}

/**
 * Where a reader resumes. One that names the log id of its last event, and whose event is gone after a restore,
 * starts over: its number for each log id removes the repeats, and it misses nothing.
 */
export async function resumePoint(log: EventLog, company: string, after: number, logId?: string): Promise<number> {
  if (logId === undefined || after === 0) return after;
  const [last] = await log.read(company, after - 1, 1);
  return last?.logId === logId ? after : 0;
}
