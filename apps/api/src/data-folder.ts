import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { assertNotMoved, awaitEmbeddedLog, hasEmbeddedLog, hasSignOfLog, LOG_FILE, makePrivate } from '#event-log';
import { openEmbeddedLog, openEventStoreLog, readIdentity, type EventLog, type Expected } from '#event-log';
import { readModelCheckpoints, readModelFolder } from '#read-model';
import { badSetting } from '#runtime';
import { ADMIN_SECRET_FILE, TOKEN_SECRET_FILE, type StoreSettings } from './settings/index.js';

/** A folder that exists keeps its mode, since it may hold other things. Earlier releases left their files readable. */
export function prepareDataFolder(dataDir: string): void {
  const readModels = readModelFolder(dataDir);
  try {
    mkdirSync(readModels, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw badSetting('ROLEBOOK_DATA_DIR', `cannot be used: ${(error as Error).message}`);
  }
  const isOurs = (file: string): boolean =>
    file.startsWith(LOG_FILE) || file === ADMIN_SECRET_FILE || file === TOKEN_SECRET_FILE;
  for (const file of readdirSync(dataDir).filter(isOurs)) makePrivate(join(dataDir, file));
  for (const file of ['.', ...readdirSync(readModels)]) makePrivate(join(readModels, file));
}

export const expectedBy = ({ dataDir, companies }: StoreSettings): Expected => ({
  companies,
  checkpoints: () => readModelCheckpoints(dataDir),
});

/** An embedded log is created only in a folder that shows no sign of an earlier one. */
export async function openLog({ dataDir, eventStoreUrl }: StoreSettings): Promise<EventLog> {
  if (eventStoreUrl) {
    return openEventStoreLog(eventStoreUrl).catch((error: Error) => {
      throw badSetting('ROLEBOOK_EVENTSTORE_URL', error.message);
    });
  }
  if (!hasEmbeddedLog(dataDir) && (hasSignOfLog(dataDir) || (await readModelCheckpoints(dataDir)).length > 0)) {
    return awaitEmbeddedLog(dataDir);
  }
  const log = await openEmbeddedLog(dataDir);
  assertNotMoved((await readIdentity(log)).value);
  return log;
}
