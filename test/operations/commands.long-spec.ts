import { DatabaseSync } from '@photostructure/sqlite';
import { join } from 'node:path';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { copyOfFolder, runCli, temporaryFolder } from '../support/processes.js';
import { readModelFile } from '../support/read-model-file.js';
import { TEMPLATES } from '../support/server.js';

const names = async (api) => (await api.all(TEMPLATES)).map(({ name }) => name);
const failsWith = (cause) => ({ code: 1, stderr: expect.stringContaining(cause) });

describe('backup', () => {
  it('copies a whole log while writes go on, and each restore goes on under a log id of its own', async () => {
    const original = await startInstance();
    await original.api.createTemplate('First');
    const folder = join(temporaryFolder(), 'backup');
    let result;
    void runCli(['backup', folder, '--json'], original.env).then((finished) => (result = finished));
    for (let round = 0; !result; round++) await original.api.createTemplate(`Role ${round}`);
    const { DEV: copied } = JSON.parse(result.stdout).positions;
    const events = await original.api.events();
    expect(await runCli(['backup', folder], original.env)).toMatchObject(failsWith('already holds an event log'));

    const logIds = [events[0].logid];
    for (const restoredFolder of [copyOfFolder(folder), copyOfFolder(folder)]) {
      const { api } = await startInstance({ ROLEBOOK_DATA_DIR: restoredFolder });
      expect(await api.events()).toEqual([
        ...events.slice(0, copied),
        expect.objectContaining({ type: 'LogRestored' }),
      ]);
      await api.createTemplate('After the restore');
      logIds.push((await api.events()).at(-1).logid);
    }
    expect(new Set(logIds).size).toBe(3);
  });
});

it.each([['backup', 'anywhere'], ['rebuild'], ['confirm-restore'], ['copy-log', '--to', 'esdb://127.0.0.1:1']])(
  '%s takes no empty folder for a log',
  async (...args) => {
    expect(await runCli(args, { ROLEBOOK_DATA_DIR: temporaryFolder() })).toMatchObject(failsWith('no event log'));
  },
);

it('backup takes no empty name for a folder', async () => {
  expect(await runCli(['backup', ''], { ROLEBOOK_DATA_DIR: temporaryFolder() })).toMatchObject(failsWith('empty'));
});

it('rebuild mends a read model that is wrong, and can confirm a restore', async () => {
  const instance = await startInstance();
  await instance.api.createTemplate('Buyer');
  await instance.stop();
  const readModel = new DatabaseSync(readModelFile(instance.dataDir, 'DEV'));
  readModel.exec('DELETE FROM roleTemplates');
  readModel.close();

  const { logId, positions } = JSON.parse((await runCli(['rebuild', '--new-log-id', '--json'], instance.env)).stdout);
  expect(positions).toEqual({ DEV: 2, PROD: 1 });
  await (await instance.start()).api.createTemplate('Seller');
  expect(await names(instance.api)).toEqual(['Buyer', 'Seller']);
  expect((await instance.api.events()).map(({ logid }) => logid === logId)).toEqual([false, true, true]);
});

describe('copy-log', () => {
  let standIn;
  beforeAll(async () => {
    standIn = await startStandIn();
  });
  afterAll(() => standIn.stop());

  const copyFrom = ({ env }) => runCli(['copy-log', '--to', standIn.url], env);

  it('keeps ids, sequences and the log id, splits a large change, and resumes', async () => {
    const source = await startInstance();
    const roleTemplates = Array.from({ length: 120 }, (_, index) => ({
      name: `T${index}`,
      description: 'x'.repeat(4000),
    }));
    await source.api.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 1, roleTemplates } });
    await source.api.in('PROD').createTemplate('Buyer');
    const events = [await source.api.events(), await source.api.in('PROD').events()];

    standIn.failNextAppend('before', { stream: /^rolebook-PROD$/, times: 4 });
    expect(await copyFrom(source)).toMatchObject({ code: 1 });
    // While the source is served it may grow, so the copy is not finished.
    expect(await copyFrom(source)).toMatchObject({ code: 0, stdout: expect.stringContaining('not finished') });
    await source.api.in('PROD').createTemplate('Late');
    events[1] = await source.api.in('PROD').events();
    await source.stop();
    standIn.truncate('rolebook-DEV', 100);
    const moved = await new Instance({ ROLEBOOK_EVENTSTORE_URL: standIn.url }).launch();
    await eventually(async () => expect((await moved.api.post(TEMPLATES, { name: 'Too soon' })).errorId).toBe(900205));

    expect(await copyFrom(source)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('DEV: 382 events copied, 482 in all'),
    });
    await moved.untilReady();
    expect(await copyFrom(source)).toMatchObject({ code: 0, stdout: expect.stringContaining('The log is moved') });
    expect([await moved.api.events(), await moved.api.in('PROD').events()]).toEqual(events);
    await moved.api.createTemplate('On EventStoreDB');
    expect((await moved.api.events()).at(-1).logid).toBe(events[0][0].logid);

    expect(await copyFrom(source)).toMatchObject(failsWith('holds events of DEV that this log does not'));
    await moved.api.createTemplate('Still serving');
    await moved.stop();

    const whereItWent = `moved to the EventStoreDB at 127.0.0.1:${standIn.port}. Set ROLEBOOK_EVENTSTORE_URL`;
    await expect(source.launch()).rejects.toThrow(whereItWent);
    for (const args of [['backup', temporaryFolder()], ['rebuild'], ['confirm-restore']]) {
      expect(await runCli(args, source.env)).toMatchObject(failsWith(whereItWent));
    }
    expect((await runCli(['confirm-restore', '--undo-move'], source.env)).code).toBe(0);
    expect(await (await source.start()).api.events()).toMatchObject([...events[0], { type: 'LogRestored' }]);
    await source.kill();
  }, 120_000);
});
