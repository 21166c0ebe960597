import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promote } from '#client';
import { exported, inFormat1, summaryOf } from '../repository/shipping.js';
import { FIXTURES, startOnDataOf } from '../support/fixtures.js';
import { startInstance } from '../support/instance.js';
import { runCli } from '../support/processes.js';

// Each version wrote its own files. Whatever changes, they must go on opening as they are.
const fixture = (name) => JSON.parse(readFileSync(join(FIXTURES, name), 'utf8'));

it('opens a version 1 data folder whole, and goes on from it', async () => {
  const { api } = await startOnDataOf('v1');

  const events = fixture('v1/events.json');
  expect({ DEV: await api.events(), PROD: await api.in('PROD').events() }).toMatchObject(events);
  expect(inFormat1(await exported(api, '?commitId=2'))).toEqual(fixture('v1/bundle.json').bundle);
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
    (await api.in('PROD').ok('POST', '/system/repository/imports', fixture('v1/bundle.json'))).import.changes,
  ).toEqual([]);
});

it('imports a version 1 bundle', async () => {
  const instance = await startInstance();
  expect(await runCli(['import', join(FIXTURES, 'v1/bundle.json')], instance.clientEnv)).toMatchObject({ code: 0 });

  const { modules, duties, roleTemplates } = fixture('v1/bundle.json').bundle;
  const bundle = await exported(instance.api);
  expect(bundle).toMatchObject({ modules, duties, roleTemplates: roleTemplates.filter(({ deleted }) => !deleted) });
});

it('opens a version 2 data folder whole, and promotes on from where it stood', async () => {
  const instance = await startOnDataOf('v2');
  const [dev, prod] = [instance.client('DEV'), instance.client('PROD')];

  const events = { DEV: await instance.api.events(), PROD: await instance.api.in('PROD').events() };
  expect(events).toMatchObject(fixture('v2/events.json'));
  expect(await prod.exportObjects()).toMatchObject(fixture('v2/bundle.json').bundle);
  expect(summaryOf((await prod.objectChanges()).items)).toEqual(['changed duty Pick goods']);

  expect(summaryOf((await promote(dev, prod)).objectChanges)).toEqual(['changed duty Pick goods']);
  const { conflicts } = await promote(dev, prod, { commitId: 2, dryRun: true });
  expect(conflicts).toMatchObject([{ errorMessageId: 900146 }]);
});

it('imports a version 2 bundle, with its keys, lineage, authors and deletions', async () => {
  const instance = await startInstance();
  expect(await runCli(['import', join(FIXTURES, 'v2/bundle.json')], instance.clientEnv)).toMatchObject({ code: 0 });

  const { message, modules, duties, roleTemplates } = fixture('v2/bundle.json').bundle;
  const travelling = (entries) => entries.map(({ formerly, ...entry }) => entry);
  const exported = await instance.client('DEV').exportObjects();
  expect(exported).toMatchObject({ message, modules, duties: travelling(duties), roleTemplates });
});
