import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, temporaryFolder } from '../../support/processes.js';

const RELEASE = '8679d53';

const hasRelease = spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status === 0;

/** `describe` for tests that run version 1 itself. The fixtures stand in for them where it is not to be had. */
export function describeWithRelease(name: string, body: () => void) {
  if (!hasRelease) process.stderr.write(`Skipping "${name}": this copy lacks commit ${RELEASE}. Clone it in full.\n`);
  (hasRelease ? describe : describe.skip)(name, body);
}

/** Builds version 1 from the repository's history, and gives its folder. It runs on today's dependencies, which keep iconv-lite for it. */
export function buildRelease() {
  const folder = temporaryFolder();
  const paths = ['apps', 'libs', 'package.json', 'tsconfig.json'];
  const archive = execFileSync('git', ['archive', RELEASE, ...paths], { cwd: ROOT, maxBuffer: 2 ** 26 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noCheck'], { cwd: folder });

  const files = readdirSync(join(folder, 'apps'), { recursive: true, encoding: 'utf8' });
  for (const asset of files.filter((path) => /\.(css|svg)$/.test(path))) {
    cpSync(join(folder, 'apps', asset), join(folder, 'dist/apps', asset));
  }
  return folder;
}
