import { assertNotMoved, hasEmbeddedLog, lostEventsError, lostEventsOf, readIdentity, type EventLog } from '#event-log';
import { readModelCheckpoints } from '#read-model';

export const noLogError = (dataDir: string): Error =>
  new Error(`There is no event log in ${dataDir} (ROLEBOOK_DATA_DIR).`);

/** Opening would create an empty log, and a mistyped folder would look like success. */
export function assertHasLog(dataDir: string): void {
  if (!hasEmbeddedLog(dataDir)) throw noLogError(dataDir);
}

/** As the service asks, but it changes nothing: a backup stays one. */
export async function assertExpectedLog(log: EventLog, dataDir: string): Promise<void> {
  const { value: identity } = await readIdentity(log);
  assertNotMoved(identity);
  const lost = await lostEventsOf(log, identity, await readModelCheckpoints(dataDir));
  if (lost.length > 0) throw lostEventsError(lost);
}
