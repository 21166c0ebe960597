import { expectedBy, openLog, readStoreSettings } from '#api';
import { confirmRestore, hasSignOfLog, LogIdentity, openEmbeddedLog, readIdentity, type Loss } from '#event-log';
import { Environment } from '#runtime';
import { noLogError } from './existing-log.js';

export interface Confirmed {
  logId: string;
  lost: Record<string, Loss>;
}

/** It changes only the log. Each instance then rebuilds its own read model. */
export async function confirmRestoredLog(undoesMove: boolean): Promise<Confirmed> {
  const settings = readStoreSettings(new Environment());
  const { dataDir, eventStoreUrl, companies } = settings;
  const expected = expectedBy(settings);
  const checkpoints = await expected.checkpoints();
  if (!eventStoreUrl && !hasSignOfLog(dataDir) && checkpoints.length === 0) throw noLogError(dataDir);

  const log = await (eventStoreUrl ? openLog(settings) : openEmbeddedLog(dataDir));
  try {
    const movedTo = (await readIdentity(log)).value?.movedTo;
    if (undoesMove && !movedTo) throw new Error('This log was not moved by copy-log. Leave out --undo-move.');
    if (movedTo && !undoesMove) {
      throw new Error(
        `This log was moved to the EventStoreDB at ${movedTo}. Set ROLEBOOK_EVENTSTORE_URL to confirm a restore there. ` +
          'To go back to this log, without what was written there, add --undo-move.',
      );
    }
    const lost = await confirmRestore(log, companies, checkpoints);
    const logId = await new LogIdentity(log, expected).current();
    return { logId, lost: Object.fromEntries(lost.map(({ company, from, to }) => [company, { from, to }])) };
  } finally {
    await log.close();
  }
}
