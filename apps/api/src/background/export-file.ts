import { randomUUID } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { asDiskError } from '../http/csv.js';

/** Where a background thread writes a long export. It has no name once it is open, so not even a crash leaves it behind. */
export async function openExportFile(dataDir: string): Promise<FileHandle> {
  const path = join(dataDir, `export-${randomUUID()}.csv`);
  try {
    return await open(path, 'wx+', 0o600);
  } catch (error) {
    throw asDiskError(error);
  } finally {
    await rm(path, { force: true });
  }
}
