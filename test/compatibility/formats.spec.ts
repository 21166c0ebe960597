import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startInstance } from '../support/instance.js';
import { ROOT, runCli, temporaryFolder } from '../support/processes.js';

// Version 1 wrote these files. Whatever changes, they must go on opening as they are.
const FIXTURES = join(ROOT, 'test/fixtures/v1');
const fixture = (name) => JSON.parse(readFileSync(join(FIXTURES, name), 'utf8'));

it('opens a version 1 data folder whole, and goes on from it', async () => {
  const folder = temporaryFolder();
  cpSync(join(FIXTURES, 'data'), folder, { recursive: true });
  const { api } = await startInstance({ ROLEBOOK_DATA_DIR: folder });

  const events = fixture('events.json');
  expect({ DEV: await api.events(), PROD: await api.in('PROD').events() }).toMatchObject(events);
  expect(await api.ok('GET', '/system/repository/bundle?commitId=2')).toMatchObject(fixture('bundle.json'));
  expect(await api.all('/system/role-templates')).toMatchObject([
    {
      name: 'Warehouse manager',
      status: 4,
      requiredUserLevel: 300,
      repository: { isChanged: false, isPendingDeployment: true },
    },
    {
      name: 'Lønn og personal',
      description: 'Two\nlines',
      repository: { isChanged: true, isPendingDeployment: false },
    },
    { name: 'Buyer', status: 1 },
  ]);

  expect(await api.createTemplate('Temporary')).toBe(100004);
  expect((await api.events()).at(-1).logid).toBe(events.DEV[0].logid);
  expect(
    (await api.in('PROD').ok('POST', '/system/repository/imports', fixture('bundle.json'))).import.changes,
  ).toEqual([]);
});

it('imports a version 1 bundle', async () => {
  const instance = await startInstance();
  expect(await runCli(['import', join(FIXTURES, 'bundle.json')], instance.clientEnv)).toMatchObject({ code: 0 });

  const { modules, duties, roleTemplates } = fixture('bundle.json').bundle;
  const { bundle } = await instance.api.ok('GET', '/system/repository/bundle');
  expect(bundle).toMatchObject({ modules, duties, roleTemplates: roleTemplates.filter(({ deleted }) => !deleted) });
});
