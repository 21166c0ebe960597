import { DatabaseSync } from '@photostructure/sqlite';
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { IDENTITY_REGISTER, RESTORED_REGISTER } from '../log-identity.js';
import { prepare } from './database.js';
import type { SqliteLog } from './sqlite-log.js';

/** A consistent copy, which bears its name only once it is whole and on disk. Gives each company's last sequence. */
export function backUpLog(log: SqliteLog, path: string): Record<string, number> {
  const partial = `${path}.partial`;
  rmSync(partial, { force: true });
  log.snapshotTo(partial);

  // The original goes on using sequences. Without an id, the copy draws a new one each time that it is restored.
  const copy = new DatabaseSync(partial);
  copy.prepare('DELETE FROM registers WHERE name = ?').run(IDENTITY_REGISTER);
  copy.prepare("INSERT OR IGNORE INTO registers VALUES (?, 1, '{}')").run(RESTORED_REGISTER);
  const heads = prepare(copy, 'SELECT company, max(sequence) FROM events GROUP BY company').all() as [string, number][];
  copy.close();

  sync(partial);
  renameSync(partial, path);
  if (process.platform !== 'win32') sync(dirname(path));
  return Object.fromEntries(heads);
}

function sync(path: string): void {
  const descriptor = openSync(path, process.platform === 'win32' ? 'r+' : 'r');
  fsyncSync(descriptor);
  closeSync(descriptor);
}
