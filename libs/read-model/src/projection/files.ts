import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { isSqliteError, whenUnlocked, type Checkpoint, type CompanyCheckpoint } from '#event-log';
import { SCHEMA_VERSION } from '../schema.js';

const FILE_NAME = /^([\w-]+)\.v(\d+)\.sqlite$/;

export const readModelFolder = (dataDir: string): string => join(dataDir, 'read-model');

export const readModelPath = (dataDir: string, company: string): string =>
  join(readModelFolder(dataDir), `${company}.v${SCHEMA_VERSION}.sqlite`);

/** How far each company's newest read model has come. Just after an upgrade, that is an earlier release's. */
export async function readModelCheckpoints(dataDir: string): Promise<CompanyCheckpoint[]> {
  const folder = readModelFolder(dataDir);
  const newestFirst = (existsSync(folder) ? readdirSync(folder) : [])
    .map((name) => FILE_NAME.exec(name))
    .filter((parts) => parts !== null)
    .map(([name, company, version]) => ({ name, company: company!, version: Number(version) }))
    .sort((left, right) => right.version - left.version);

  const found: CompanyCheckpoint[] = [];
  for (const { name, company } of newestFirst) {
    if (found.some((one) => one.company === company)) continue;
    const checkpoint = await whenUnlocked(() => checkpointIn(join(folder, name))).catch(unlessUnreadable);
    if (checkpoint) found.push({ company, checkpoint });
  }
  return found;
}

/** Every release keeps it in this place. An empty read model has none. */
function checkpointIn(path: string): Checkpoint | undefined {
  const database = new DatabaseSync(path, { readOnly: true });
  try {
    const row = database.prepare('SELECT state FROM progress').get() as { state: string } | undefined;
    return row && (JSON.parse(row.state) as { checkpoint: Checkpoint }).checkpoint;
  } finally {
    database.close();
  }
}

/** A damaged file, or one that is just being created, tells nothing. */
function unlessUnreadable(error: unknown): undefined {
  if (!isSqliteError(error)) throw error;
}
