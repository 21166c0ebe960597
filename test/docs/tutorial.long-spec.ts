import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually.js';
import { ROOT, Running, temporaryFolder } from '../support/processes.js';
import { read } from './manual.js';

/** Each block of commands, with the output that is shown right below it. */
const [install, serve, ...steps] = [
  ...read('docs/tutorial.md').matchAll(/```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs),
].map(([, commands, shown]) => ({ commands, shown }));

const withoutTimes = (text: string) => text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d UTC/g, 'TIME');

/** The package borrows the clone's dependencies. test/package/install.long-spec.ts pays for installing them. */
function cloneIn(parent: string) {
  const clone = join(parent, 'clone');
  cpSync(join(ROOT, 'dist'), join(clone, 'dist'), { recursive: true });
  const manifest = { ...JSON.parse(read('package.json')), scripts: {}, dependencies: {} };
  writeFileSync(join(clone, 'package.json'), JSON.stringify(manifest));
  symlinkSync(join(ROOT, 'node_modules'), join(parent, 'node_modules'));
  return clone;
}

it('the README installs the package as the tutorial does', () => {
  expect(read('README.md').replaceAll('my-roles', 'rolebook-tutorial')).toContain(install.commands);
});

it('the commands of docs/tutorial.md run, and print exactly what it shows', async () => {
  const parent = temporaryFolder();
  const offline = { npm_config_offline: 'true', npm_config_audit: 'false' };
  const installed = await new Running(['sh', '-ec', install.commands], offline, cloneIn(parent)).finished();
  expect(installed).toMatchObject({ code: 0 });

  // What npx does with an installed package, less the second that it takes to start.
  const folder = join(parent, 'rolebook-tutorial');
  const shell = (script: string, env = {}) =>
    new Running(['sh', '-c', script.replace(/^npx /gm, 'node_modules/.bin/')], env, folder);

  const server = shell(serve.commands.replace('npx ', 'exec node_modules/.bin/'), { PORT: '0' });
  const listening = await eventually(() => /.* listening on .*\n/.exec(server.stdout)![0], 60_000);
  expect(listening.replace(/:\d+\n/, ':3000\n')).toBe(serve.shown);

  for (const { commands, shown } of steps) {
    const { stdout, stderr } = await shell(commands).finished();
    expect([commands, withoutTimes(stdout), stderr]).toEqual([commands, withoutTimes(shown), '']);
  }
  expect(steps.map(({ shown }) => shown).join('')).toMatch(/Allowed: ann holds invoice:pay.*Denied: /s);
}, 180_000);
