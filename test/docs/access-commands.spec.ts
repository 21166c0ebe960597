import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startInstance } from '../support/instance.js';
import { ROOT, Running } from '../support/processes.js';
import { blocks, found, paste, readersFolder } from './manual.js';

const code = (language: string) => blocks('access-commands.md', language).join('');

it('the examples of docs/access-commands.md run, and print what it shows', async () => {
  const { url, env, clientEnv } = await startInstance();
  const folder = readersFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/rolebook'));

  const stdout = await paste([code('sh')], { ...env, ROLEBOOK_URL: url }, { folder });
  expect(found(stdout, /^((?:Allowed|Denied|Exit code).*\n)/gm).join('')).toBe(code('text'));

  writeFileSync(join(folder, 'example.mjs'), code('js'));
  expect(await new Running([process.execPath, 'example.mjs'], clientEnv, folder).finished()).toEqual({
    code: 0,
    stdout: found(code('js'), /; \/\/ (.*\n)/g).join(''),
    stderr: '',
  });
});
