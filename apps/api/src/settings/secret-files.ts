import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from './settings.js';

export const ADMIN_SECRET_FILE = 'admin-secret';
export const TOKEN_SECRET_FILE = 'token-secret';

/** The secret in a file of the data folder, generated on first use and readable by its owner alone. */
export function keptSecret(dataDir: string, fileName: string): string {
  const path = join(dataDir, fileName);
  if (!existsSync(path)) createWhole(path, randomBytes(32).toString('hex'));

  const secret = readFileSync(path, 'utf8').trim();
  if (!secret) throw new Error(`${path} is empty. Delete it to have a new secret generated.`);
  return secret;
}

/** As the running service has them. */
export type ServiceSettings = Settings & Record<'adminSecret' | 'tokenSecret', string>;

/** Read once, so that a thread which starts later has the same secrets whatever has become of their files. */
export const withSecrets = (settings: Settings): ServiceSettings => ({
  ...settings,
  adminSecret: settings.adminSecret ?? keptSecret(settings.dataDir, ADMIN_SECRET_FILE),
  tokenSecret: settings.tokenSecret ?? keptSecret(settings.dataDir, TOKEN_SECRET_FILE),
});

/** Of two processes that start together one wins the link, and neither ever sees half a secret. */
function createWhole(path: string, content: string): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, content, { mode: 0o600, flush: true });
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}
