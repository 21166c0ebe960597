import type { EventLog } from './event-log.js';
import type { RecordedEvent } from './recorded-event.js';

/** How far a reader has come. It names the event, because a sequence alone would fit any log that is long enough. */
export interface Checkpoint {
  sequence: number;
  eventId: string;
  logId: string;
}

export const START: Checkpoint = { sequence: 0, eventId: '', logId: '' };

export const checkpointAt = ({ sequence, id, logId }: RecordedEvent): Checkpoint => ({ sequence, eventId: id, logId });

/** The events after a checkpoint, or `undefined` if the checkpoint is ahead of this log or belongs to another. */
export async function readAfter(
  log: EventLog,
  company: string,
  checkpoint: Checkpoint,
  limit: number,
): Promise<RecordedEvent[] | undefined> {
  if (checkpoint.sequence === 0) return log.read(company, 0, limit);

  const events = await log.read(company, checkpoint.sequence - 1, limit + 1);
  return events.shift()?.id === checkpoint.eventId ? events : undefined;
}
