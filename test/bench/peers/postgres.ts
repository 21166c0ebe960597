import { execFile, execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chownSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isInstalled } from '../../support/installed.js';
import { freePort } from '../../support/ports.js';
import { temporaryFolder } from '../../support/processes.js';
import { startDaemon, type Daemon } from './daemon.js';

const run = promisify(execFile);

const USER = 'bench';
const NOBODY = { uid: 65534, gid: 65534 };

export interface Postgres extends Daemon {
  jdbcUrl: string;
  user: string;
  password: string;
  query(sql: string): Promise<string>;
}

/** A throw-away server on loopback with PostgreSQL's defaults, so each commit is synced. */
export async function startPostgres(): Promise<Postgres> {
  const [folder, port, password] = [temporaryFolder(), await freePort(), randomUUID()];
  // PostgreSQL refuses to run as root.
  const owner = process.getuid?.() === 0 ? NOBODY : undefined;
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const options = { cwd: folder, ...owner };

  writeFileSync(join(folder, 'password'), password);
  const login = ['--username', USER, '--pwfile', 'password', '--auth', 'scram-sha-256'];
  await run(binary('initdb'), ['--pgdata', 'data', '--encoding', 'UTF8', '--no-locale', ...login], options);

  const query = async (sql: string) => {
    const args = ['-X', '-At', '-h', '127.0.0.1', '-p', `${port}`, '-U', USER, '-d', 'postgres', '-c', sql];
    return (await run(binary('psql'), args, { env: { ...process.env, PGPASSWORD: password } })).stdout.trim();
  };
  const command = [binary('postgres'), '-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', folder];
  const { stop } = await startDaemon(command, { ...options, killSignal: 'SIGQUIT' }, () => query('SELECT 1'));
  return { jdbcUrl: `jdbc:postgresql://127.0.0.1:${port}/postgres`, user: USER, password, query, stop };
}

/** Debian keeps the server's programs off the PATH. */
function binary(name: string): string {
  if (isInstalled(name) || !isInstalled('pg_config')) return name;
  return join(execFileSync('pg_config', ['--bindir'], { encoding: 'utf8' }).trim(), name);
}
