import type { EventLog } from './event-log.js';
import { byteSize, type RecordedEvent } from './recorded-event.js';

/** How far a reader has come. It names the event, because a sequence alone would fit any log that is long enough. */
export interface Checkpoint {
  sequence: number;
  eventId: string;
  logId: string;
}

export interface CompanyCheckpoint {
  company: string;
  checkpoint: Checkpoint;
}

export const START: Checkpoint = { sequence: 0, eventId: '', logId: '' };

export const checkpointAt = ({ sequence, id, logId }: RecordedEvent): Checkpoint => ({ sequence, eventId: id, logId });

/**
 * The events after a checkpoint, or `undefined` if the checkpoint is ahead of this log or belongs to another.
 * With `maxBytes`, only an empty answer means that there are no more.
 */
export async function readAfter(
  log: EventLog,
  company: string,
  { sequence, eventId }: Checkpoint,
  limit: number,
  maxBytes?: number,
): Promise<RecordedEvent[] | undefined> {
  if (sequence === 0) return log.read(company, 0, limit, maxBytes);

  const readPage = (): Promise<RecordedEvent[]> => log.read(company, sequence - 1, limit + 1, maxBytes);
  let events = await readPage();
  // A page may come from a node that is behind. The head never does, and no read after it shows less.
  if (events.length === 0 && (await log.head(company)) >= sequence) events = await readPage();
  const own = events.shift();
  if (own?.id !== eventId) return undefined;

  const mayHaveFilledPage = events.length === 0 && maxBytes !== undefined && byteSize(own) > maxBytes;
  return mayHaveFilledPage ? log.read(company, sequence, limit, maxBytes) : events;
}

/** Positions whose events a reader had, and the log has no more. Earlier ones too may have been lost, and used again. */
export interface Loss {
  from: number;
  to: number;
}

/** An empty stream's head, 0, has none. */
export async function eventAt(log: EventLog, company: string, sequence: number): Promise<RecordedEvent | undefined> {
  return sequence > 0 ? (await log.read(company, sequence - 1, 1))[0] : undefined;
}

/** For a checkpoint that `readAfter` did not find. Once the log has a new id, the restore's own event is in a lost place. */
export async function lossBefore(
  log: EventLog,
  company: string,
  { sequence }: Checkpoint,
  newLogId?: string,
): Promise<Loss> {
  const head = await log.head(company);
  const last = newLogId ? await eventAt(log, company, head) : undefined;
  const kept = last && last.logId === newLogId ? head - 1 : head;
  return { from: Math.min(kept + 1, sequence), to: sequence };
}
