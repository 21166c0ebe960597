import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET } from '../support/instance.js';
import { EXECUTABLE, ROOT, Running, temporaryFolder, type Env } from '../support/processes.js';

/** A file of this repository. */
export const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');

/** The first group of each match. */
export const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, group]) => group);

/** The code blocks of a page in `docs`. */
export const blocks = (page: string, language: string) =>
  found(read('docs', page), RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'));

/** A folder like the one where the reader has started the service. */
export function readersFolder() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/admin-secret'), ADMIN_SECRET);
  return folder;
}

/** Runs commands as if they were pasted into a shell, and gives their output. All must succeed. */
export async function paste(commands: string[], env: Env = {}, { folder = readersFolder(), shell = 'sh' } = {}) {
  const npx = `npx() { shift; '${process.execPath}' '${EXECUTABLE}' "$@"; }`;
  const script = [npx, ...commands].join('\n');
  const { code, stdout, stderr } = await new Running([shell, '-ec', script], env, folder).finished();
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}
