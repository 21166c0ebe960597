import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { startInstance } from './instance.js';
import { ROOT, temporaryFolder } from './processes.js';

export const FIXTURES = join(ROOT, 'test/fixtures');

/** A service writes to its folder, and a fixture must never change. */
export function copyOfFixture(path: string) {
  const folder = temporaryFolder();
  cpSync(join(FIXTURES, path), folder, { recursive: true });
  return folder;
}

/** An instance on the data that an earlier version wrote. */
export const startOnDataOf = (version: string) => startInstance({ ROLEBOOK_DATA_DIR: copyOfFixture(`${version}/data`) });
