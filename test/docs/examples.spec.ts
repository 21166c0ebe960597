import { Environment } from '#runtime';
import { readClients } from '../../apps/api/src/settings/clients-file.js';
import { startInstance, type Instance } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { queryOf } from '../support/replies.js';
import { clientsFile, fileWith, TEMPLATES } from '../support/server.js';
import { blocks, found, paste, read } from './manual.js';

const runExamples = (pages: string[], env = {}) =>
  paste(
    pages.flatMap((page) => blocks(page, 'sh')),
    env,
  );

describe('the examples', () => {
  let instance: Instance;
  let secret: string;

  beforeAll(async () => {
    const printed = await runExamples(['settings.md']);
    const [shown] = JSON.parse(blocks('settings.md', 'json')[0]);
    const [secretHash] = found(printed, /^secretHash: +(.*)/gm);
    [secret] = found(printed, /^secret: +(.*)/gm);

    const clients = [shown, { ...shown, clientId: 'hashed', secret: undefined, secretHash }];
    instance = await startInstance(clientsFile(clients));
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
    const printed = await runExamples(['api.md'], { ROLEBOOK_URL: instance.url });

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
    expect(await runExamples(['repository.md'], clientEnv)).toMatch(/Promoted commit 1 .*Promoted commit 2 /s);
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
