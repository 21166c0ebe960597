import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { EXECUTABLE, ROOT, Running, temporaryFolder } from '../support/processes.js';

const page = readFileSync(join(ROOT, 'docs/access-commands.md'), 'utf8');
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, group]) => group);
const code = (language: string) => all(page, RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')).join('');

it('the examples of docs/access-commands.md run, and print what it shows', async () => {
  const { url, clientEnv } = await startInstance();
  const folder = temporaryFolder();
  for (const name of ['data', 'node_modules']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'data/admin-secret'), ADMIN_SECRET);
  symlinkSync(ROOT, join(folder, 'node_modules/rolebook'));

  const script = `npx() { shift; '${process.execPath}' '${EXECUTABLE}' "$@"; }\n${code('sh')}`;
  const shell = await new Running(['sh', '-ec', script], { ROLEBOOK_URL: url }, folder).finished();
  expect([shell.code, shell.stderr]).toEqual([0, '']);
  expect(all(shell.stdout, /^((?:Allowed|Denied|Exit code).*\n)/gm).join('')).toBe(code('text'));

  writeFileSync(join(folder, 'example.mjs'), code('js'));
  expect(await new Running([process.execPath, 'example.mjs'], clientEnv, folder).finished()).toEqual({
    code: 0,
    stdout: all(code('js'), /; \/\/ (.*\n)/g).join(''),
    stderr: '',
  });
});
