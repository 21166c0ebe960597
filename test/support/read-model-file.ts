import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Its name has a version in it, so it is looked for: SQLite would open a wrong name as a new, empty file. */
export function readModelFile(dataDir: string, company: string) {
  const folder = join(dataDir, 'read-model');
  const name = readdirSync(folder).find((one) => one.startsWith(`${company}.`) && one.endsWith('.sqlite'));
  if (!name) throw new Error(`${folder} has no read model of ${company}.`);
  return join(folder, name);
}
