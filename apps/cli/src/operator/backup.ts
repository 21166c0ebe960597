import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET_FILE, readStoreSettings, TOKEN_SECRET_FILE } from '#api';
import { backUpLog, ensurePrivateFile, hasSignOfLog, LOG_FILE, openEmbeddedLog } from '#event-log';
import { Environment } from '#runtime';
import { assertExpectedLog, assertHasLog } from './existing-log.js';

/** Gives each company's last sequence in the copy. */
export async function backUp(folder: string): Promise<Record<string, number>> {
  const { dataDir, eventStoreUrl } = readStoreSettings(new Environment());
  if (eventStoreUrl)
    throw new Error("backup copies the embedded log. With EventStoreDB, use that server's own backup.");
  assertHasLog(dataDir);

  const log = await openEmbeddedLog(dataDir);
  try {
    await assertExpectedLog(log, dataDir);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (hasSignOfLog(folder)) throw new Error(`${folder} already holds an event log. Back up to a new folder.`);
    copySecrets(dataDir, folder);
    return backUpLog(log, join(folder, LOG_FILE));
  } finally {
    await log.close();
  }
}

function copySecrets(dataDir: string, folder: string): void {
  for (const file of [ADMIN_SECRET_FILE, TOKEN_SECRET_FILE].filter((file) => existsSync(join(dataDir, file)))) {
    ensurePrivateFile(join(folder, file));
    writeFileSync(join(folder, file), readFileSync(join(dataDir, file)), { flush: true });
  }
}
