import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ERROR_MESSAGES, withNouns } from '#contract';
import { Environment } from '#runtime';
import { readClients } from '../../apps/api/src/settings/clients-file.js';
import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { EXECUTABLE, ROOT, runCli, Running, temporaryFolder } from '../support/processes.js';
import { queryOf } from '../support/replies.js';
import { fileWith, TEMPLATES } from '../support/server.js';

const read = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, group]) => group);
const blocks = (page: string, language: string) =>
  found(read('docs', page), RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'));

const NPX = `npx() { shift; '${process.execPath}' '${EXECUTABLE}' "$@"; }\n`;

async function runExamples(pages: string | string[], env = {}) {
  const script = [pages].flat().flatMap((page) => blocks(page, 'sh'));
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/admin-secret'), ADMIN_SECRET);
  const { code, stdout, stderr } = await new Running(['sh', '-ec', NPX + script.join('')], env, folder).finished();
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

describe('docs/errors.md', () => {
  const definitions = Object.values(ERROR_MESSAGES).sort((left, right) => left.id - right.id);

  it('lists every error with its status and message', () => {
    const rows = [...read('docs/errors.md').matchAll(/^\| (\d+) +\| (\d+) +\| `(.*)` +\|$/gm)];
    expect(rows.map((row) => row.slice(1))).toEqual(
      definitions.map(({ id, status, text }) => [`${id}`, `${status}`, withNouns(text, 'eng')]),
    );
  });

  it('is right that an id has one meaning, and the same parameters in every language', () => {
    // 900146 has one wording for a bundle and one for an entry.
    expect(definitions.map(({ id }) => id).filter((id, index, ids) => ids.indexOf(id) < index)).toEqual([900146]);
    for (const { id, text } of definitions) {
      const [english, ...others] = text.map((message) => found(message, /\{(\d)\}/g).sort());
      expect([id, ...others]).toEqual([id, english, english]);
    }
  });
});

describe('the examples', () => {
  let instance: Instance;
  let secret: string;

  beforeAll(async () => {
    const printed = await runExamples('settings.md');
    const [shown] = JSON.parse(blocks('settings.md', 'json')[0]);
    const [secretHash] = found(printed, /^secretHash: +(.*)/gm);
    [secret] = found(printed, /^secret: +(.*)/gm);

    const clients = [shown, { ...shown, clientId: 'hashed', secret: undefined, secretHash }];
    instance = await startInstance({ ROLEBOOK_CLIENTS_FILE: fileWith(JSON.stringify(clients)) });
  });

  it('of docs/settings.md give clients that can log in', async () => {
    for (const api of [await instance.api.logIn('portal', 'change me'), await instance.api.logIn('hashed', secret)]) {
      expect((await api.get(TEMPLATES)).status).toBe(200);
    }
  });

  it('of docs/sign-on.md are valid clients files', () => {
    const entriesIn = (file: string) =>
      readClients(new Environment({ ROLEBOOK_CLIENTS_FILE: fileWith(file) }), ['DEV', 'PROD']).oidcEntries;
    expect(blocks('sign-on.md', 'json').map((file) => entriesIn(file).length)).toEqual([2, 1]);
  });

  it('of docs/api.md run, and give the answer that it shows', async () => {
    const printed = await runExamples('api.md', { ROLEBOOK_URL: instance.url });

    const shown = blocks('api.md', 'json')[0].replaceAll('http://127.0.0.1:3000', instance.url);
    expect(printed).toContain(JSON.stringify(JSON.parse(shown)));
  });

  it('of docs/access.md, docs/decisions.md and docs/audit.md run, and give what is shown', async () => {
    const printed = await runExamples(['access.md', 'decisions.md', 'audit.md'], {
      ROLEBOOK_URL: (await startInstance()).url,
    });
    expect(printed).toContain(JSON.stringify(JSON.parse(blocks('decisions.md', 'json')[0])));

    const { sequence, time, differences, ...shown } = JSON.parse(blocks('audit.md', 'json')[0]);
    const { history } = JSON.parse(found(printed, /^(\{"history".*)/gm).at(-1)!);
    expect(history.find(({ type }) => type === shown.type)).toMatchObject(shown);
  });

  it('of docs/repository.md put a role in force, and take it out again', async () => {
    const { api, clientEnv } = await startInstance();
    await api.createTemplate('Warehouse manager');
    expect(await runExamples('repository.md', clientEnv)).toMatch(/Promoted commit 1 .*Promoted commit 2 /s);
    expect(await api.in('PROD').all(TEMPLATES)).toEqual([]);
  });

  it('of docs/bundles.md can be imported', async () => {
    for (const bundle of blocks('bundles.md', 'json')) {
      const imported = await runCli(['import', fileWith(bundle), '--db', 'PROD'], instance.clientEnv);
      expect(imported).toMatchObject({ code: 0, stdout: expect.stringContaining('Imported: 2 changes') });
    }
  });

  it('of filters in docs/api.md are valid', async () => {
    const [table] = found(read('docs/api.md'), /\| form +\| example(.*?)\n\n/gs);
    const filters = found(table, /\| (`[^|]*) \|$/gm).flatMap((cell) => found(cell, /`(.*?)`/g));

    expect(filters.length).toBeGreaterThan(10);
    for (const $filter of filters) await instance.api.ok('GET', TEMPLATES + queryOf({ $filter }));
  });
});

it('docs/settings.md names every variable that the server reads, and no other', () => {
  const sources = ['apps/api/src', 'apps/console/src', 'libs'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => /(?<!\.spec)\.tsx?$/.test(path) && !path.startsWith('client'))
      .map((path) => read(folder, path)),
  );
  const variablesIn = (text: string) => new Set(found(text, /['`](ROLEBOOK_\w+|PORT|HOST)['`]/g));

  expect(variablesIn(read('docs/settings.md'))).toEqual(variablesIn(sources.join()));
});
