import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { LOG_FILE } from '#event-log';

/** Opening would create an empty log, and a mistyped folder would look like success. */
export function assertHasLog(dataDir: string): void {
  if (!existsSync(join(dataDir, LOG_FILE))) throw new Error(`There is no event log in ${dataDir} (ROLEBOOK_DATA_DIR).`);
}
