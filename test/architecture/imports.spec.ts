import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, Running, temporaryFolder } from '../support/processes.js';

const importing = (from: string) => `import '${from}';\n`;

/** Each file, and the start of the complaint that it must draw. */
const FILES: Record<string, [source: string, complaint?: string]> = {
  'apps/api/src/up.js': [importing('#console'), 'Imports point down'],
  'apps/api/src/up-lazily.js': ["await import('#console');", 'Imports point down'],
  'apps/api/src/client.js': [importing('#client'), 'Take what is published from #contract'],
  'apps/api/src/down.js': [importing('#contract')],
  'apps/console/src/inside.js': [importing('../../api/src/store.js'), 'Import another layer by its #name'],
  'apps/console/src/inside-lazily.js': ["await import('../../api/src/store.js');", 'Import another layer by its #name'],
  'libs/rambase/src/up.js': [importing('#read-model'), 'Imports point down'],
  'libs/catalog/src/outside.js': [importing('zod'), 'The rules depend on nothing'],

  'libs/relay/src/one/a.js': [importing('../two/b.js'), 'Import circle: one → two → top.js → one'],
  'libs/relay/src/two/b.js': [''],
  'libs/relay/src/two/c.js': [importing('../top.js'), 'Import circle: two → top.js → one → two'],
  'libs/relay/src/top.js': [importing('./one/d.js'), 'Import circle: top.js → one → two → top.js'],
  'libs/relay/src/one/d.js': [''],
  'libs/relay/src/three/e.js': [importing('../one/a.js')],

  'test/a.ts': [importing('./b.js'), 'Import circle: a.ts → b.tsx → c.ts → d.ts → a.ts'],
  'test/b.tsx': ["export * from './c.js';", 'Import circle: b.tsx → c.ts'],
  'test/c.ts': ["import type { D } from './d.js';\nexport type C = D;", 'Import circle: c.ts → d.ts'],
  'test/d.ts': ["await import('./a.js');\nexport type D = string;", 'Import circle: d.ts → a.ts'],
  'test/into-circle.ts': [importing('./a.js')],
  'test/diamond.ts': [importing('./side.js') + importing('./bottom.js')],
  'test/side.ts': [importing('./bottom.js')],
  'test/bottom.ts': ["// import './diamond.js';"],
};

describe('the linter', () => {
  let results;

  beforeAll(async () => {
    const folder = temporaryFolder();
    for (const [path, [source]] of Object.entries(FILES)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), source);
    }
    const eslint = [process.execPath, join(ROOT, 'node_modules/eslint/bin/eslint.js')];
    const options = ['--config', join(ROOT, 'eslint.config.js'), '--format', 'json', '.'];
    results = JSON.parse((await new Running([...eslint, ...options], {}, folder).finished()).stdout);
  });

  it.each(Object.entries(FILES))('judges %s', (path, [, complaint]) => {
    const { messages } = results.find(({ filePath }) => filePath.endsWith(path));
    expect(messages.map(({ message }) => message)).toEqual(complaint ? [expect.stringContaining(complaint)] : []);
  });
});
