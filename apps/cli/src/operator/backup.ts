import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET_FILE, readStoreSettings, TOKEN_SECRET_FILE } from '#api';
import { backUpLog, LOG_FILE, openEmbeddedLog } from '#event-log';
import { Environment } from '#runtime';
import { assertHasLog } from './existing-log.js';

/** Gives each company's last sequence in the copy. */
export async function backUp(folder: string): Promise<Record<string, number>> {
  const { dataDir, eventStoreUrl } = readStoreSettings(new Environment());
  if (eventStoreUrl)
    throw new Error("backup copies the embedded log. With EventStoreDB, use that server's own backup.");
  assertHasLog(dataDir);

  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (readdirSync(folder).some((file) => file === LOG_FILE || file.startsWith(`${LOG_FILE}-`))) {
    throw new Error(`${folder} already holds an event log. Back up to a new folder.`);
  }

  const secrets = [ADMIN_SECRET_FILE, TOKEN_SECRET_FILE].filter((file) => existsSync(join(dataDir, file)));
  for (const file of secrets) copyFileSync(join(dataDir, file), join(folder, file));

  const log = await openEmbeddedLog(dataDir);
  try {
    return backUpLog(log, join(folder, LOG_FILE));
  } finally {
    await log.close();
  }
}
