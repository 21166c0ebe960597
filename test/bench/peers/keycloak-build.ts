import assert from 'node:assert/strict';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, Running } from '../../support/processes.js';

export const KEYCLOAK_VERSION = '26.7.3';

const CACHE = join(ROOT, '.cache/keycloak');
const HOME = join(CACHE, `keycloak-${KEYCLOAK_VERSION}`);
const SCRIPT = join(HOME, 'bin/kc.sh');
/** Written last, so that an interrupted build is never taken for a finished one. */
const BUILT = join(HOME, 'built-for-postgres');

/** The path of `kc.sh`. Maven fetches Keycloak on first use. */
export async function builtKeycloak(): Promise<string> {
  if (existsSync(BUILT)) return SCRIPT;

  console.error('  fetching and building Keycloak');
  mkdirSync(CACHE, { recursive: true });
  const artifact = `org.keycloak:keycloak-quarkus-dist:${KEYCLOAK_VERSION}:tar.gz`;
  await run(
    'mvn',
    '--batch-mode',
    '--quiet',
    'dependency:copy',
    `-Dartifact=${artifact}`,
    `-DoutputDirectory=${CACHE}`,
  );
  await run('tar', '-xzf', `keycloak-quarkus-dist-${KEYCLOAK_VERSION}.tar.gz`);
  await run(SCRIPT, 'build', '--db=postgres');
  writeFileSync(BUILT, '');
  return SCRIPT;
}

async function run(...command: string[]): Promise<void> {
  const { code, stdout, stderr } = await new Running(command, {}, CACHE).finished();
  assert.equal(code, 0, `${command[0]} failed:\n${stdout}${stderr}`);
}
