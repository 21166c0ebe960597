import { DatabaseSync } from '@photostructure/sqlite';
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { isoNow } from '#runtime';
import { BACKUP_REGISTER, IDENTITY_REGISTER, type Backup, type Identity } from '../identity-register.js';
import { ensurePrivateFile } from './private-files.js';
import { prepare } from './database.js';
import type { SqliteLog } from './sqlite-log.js';

/** A consistent copy, which bears its name only once it is whole and on disk. Gives each company's last sequence. */
export function backUpLog(log: SqliteLog, path: string): Record<string, number> {
  const partial = `${path}.partial`;
  rmSync(partial, { force: true });
  ensurePrivateFile(partial);
  const backupTime = isoNow();
  log.snapshotTo(partial);

  const copy = new DatabaseSync(partial);
  const heads = prepare(copy, 'SELECT company, max(sequence) FROM events GROUP BY company').all() as [string, number][];
  // The original goes on using sequences. Without an id, the copy draws a new one each time that it is restored.
  const removal = prepare(copy, 'DELETE FROM registers WHERE name = ? RETURNING value');
  const [removed] = removal.all(IDENTITY_REGISTER) as [string][];
  const identity = removed && (JSON.parse(removed[0]) as Identity);
  const backup: Backup = { backupTime, companies: heads.map(([company]) => company), givenUp: identity?.givenUp };
  // The backup of a backup is as old as the first.
  const insert = `INSERT OR ${identity ? 'REPLACE' : 'IGNORE'} INTO registers VALUES (?, 1, ?)`;
  copy.prepare(insert).run(BACKUP_REGISTER, JSON.stringify(backup));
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
