import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ERROR_MESSAGES, withNouns } from '#contract';
import { ROOT } from '../support/processes.js';
import { found, read } from './manual.js';

describe('docs/errors.md', () => {
  const definitions = Object.values(ERROR_MESSAGES).sort((left, right) => left.id - right.id);

  it('lists every error with its status and message', () => {
    const rows = [...read('docs/errors.md').matchAll(/^\| (\d+) +\| (\d+) +\| `(.*)` +\|$/gm)];
    expect(rows.map((row) => row.slice(1)).sort(([left], [right]) => Number(left) - Number(right))).toEqual(
      definitions.map(({ id, status, text }) => [`${id}`, `${status}`, withNouns(text, 'eng')]),
    );
  });

  it('is right that an id has one meaning, and the same parameters in every language', () => {
    // 900146 has one wording for a bundle and one for an entry, and 900256 one that names nobody.
    expect(definitions.map(({ id }) => id).filter((id, index, ids) => ids.indexOf(id) < index)).toEqual([
      900146, 900256,
    ]);
    for (const { id, text } of definitions) {
      const [english, ...others] = text.map((message) => found(message, /\{(\d)\}/g).sort());
      expect([id, ...others]).toEqual([id, english, english]);
    }
  });
});

it('docs/settings.md names every variable that the server reads, and no other', () => {
  const sources = ['apps/api/src', 'apps/console/src', 'libs'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => /(?<!\.spec)\.tsx?$/.test(path) && !path.startsWith('client'))
      // That list has the commands' own variables too.
      .filter((path) => !path.endsWith('variables.ts'))
      .map((path) => read(folder, path)),
  );
  const variablesIn = (text: string) => new Set(found(text, /['`](ROLEBOOK_\w*[A-Z]|PORT|HOST)['`]/g));

  expect(variablesIn(read('docs/settings.md'))).toEqual(variablesIn(sources.join()));
});

describe('docs/architecture.md', () => {
  const page = read('docs/architecture.md');
  const foldersIn = (path: string) =>
    readdirSync(join(ROOT, path), { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));

  it('lists every layer, in the order that the linter holds them to', () => {
    const listed = found(page, /^\| `((?:apps|libs)\/[\w-]+)` /gm);
    const layers = ['apps', 'libs'].flatMap((top) => foldersIn(top).map((name) => `${top}/${name}`));
    expect(new Set(listed)).toEqual(new Set(layers));
    expect(listed).toEqual(found(read('eslint.config.js'), /^ {2}'(\w+\/[\w-]+)',$/gm));
  });

  it("lists the API's feature modules", () => {
    const modules = foldersIn('apps/api/src').filter((name) =>
      existsSync(join(ROOT, `apps/api/src/${name}/${name}.module.ts`)),
    );
    expect(new Set(found(page.split('## Features')[1].split('\n## ')[0], /^\| `(\w+)` /gm))).toEqual(new Set(modules));
  });
});

it('docs/architecture.md sends a reader to files that have what it names', () => {
  const rows = [...read('docs/architecture.md').matchAll(/^\|(.*)\| `((?:apps|libs)\/\S+\.tsx?)` +\|$/gm)];
  expect(rows.length).toBeGreaterThan(10);
  for (const [, cells, path] of rows) {
    const name = cells.split('|').find((cell) => /^ `[^`]+` +$/.test(cell));
    expect(read(path)).toContain(name.trim().slice(1, -1));
  }
});
