// Installs and compiles. It imports Node's own modules only, since it runs before any install.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const COMPILER = 'node_modules/typescript/bin/tsc';
const STAMP = 'dist/.built';

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const modifiedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

const sources = ['apps', 'libs'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((path) => join(folder, path)),
);

const installUnderWay = process.env.npm_lifecycle_event === 'prepare';
const installIsStale = modifiedAt('package-lock.json') > modifiedAt('node_modules/.package-lock.json') + 5000;
if (!existsSync(COMPILER) || (installIsStale && !installUnderWay)) {
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', args, { shell: process.platform === 'win32' });
}

const buildIsStale = [...sources, 'tsconfig.json', 'package.json'].some((path) => modifiedAt(path) > modifiedAt(STAMP));
if (buildIsStale || !process.argv.includes('--if-stale')) {
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, [COMPILER]);
  for (const asset of sources.filter((path) => /\.(css|svg)$/.test(path))) cpSync(asset, join('dist', asset));
  chmodSync('dist/apps/cli/src/main.js', 0o755);
  writeFileSync(STAMP, '');
}
