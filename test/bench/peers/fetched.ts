import assert from 'node:assert/strict';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isInstalled } from '../../support/installed.js';
import { ROOT, Running } from '../../support/processes.js';

/** The folder in `.cache` with one version of a peer. On first use, the commands run there to fetch it. */
export async function fetched(name: string, commandsIn: (folder: string) => string[][]): Promise<string> {
  const folder = join(ROOT, '.cache', name);
  // Written last, so that an interrupted fetch is never taken for a finished one.
  const finished = join(folder, 'finished');
  if (existsSync(finished)) return folder;

  console.error(`  fetching ${name}`);
  mkdirSync(folder, { recursive: true });
  for (const command of commandsIn(folder)) {
    assert(existsSync(command[0]) || isInstalled(command[0]), `${name} needs \`${command[0]}\` on the PATH.`);
    const { code, stdout, stderr } = await new Running(command, { GOBIN: folder }, folder).finished();
    assert.equal(code, 0, `${command[0]} failed:\n${stdout}${stderr}`);
  }
  writeFileSync(finished, '');
  return folder;
}
