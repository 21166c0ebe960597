import { join } from 'node:path';
import { startInstance } from './instance.js';
import { copyOfFolder, ROOT } from './processes.js';

export const FIXTURES = join(ROOT, 'test/fixtures');

/** A service writes to its folder, and a fixture must never change. */
export const copyOfFixture = (path: string) => copyOfFolder(join(FIXTURES, path));

/** An instance on the data that an earlier version wrote. */
export const startOnDataOf = (version: string) =>
  startInstance({ ROLEBOOK_DATA_DIR: copyOfFixture(`${version}/data`) });
