import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Visitor } from '../console/visitor.js';
import { follow } from '../events/reader.js';
import { assign, can, createRole, createUser, DEACTIVATE, EVALUATION, question, run } from '../support/access.js';
import { USERS } from '../support/access.js';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { copyOfFixture } from '../support/fixtures.js';
import { Instance, startInstance } from '../support/instance.js';
import { metric } from '../support/metric.js';
import { copyOfFolder, runCli, temporaryFolder } from '../support/processes.js';
import { HISTORY, TEMPLATES } from '../support/server.js';

const [MISSING, LACKS_EVENTS, REPLACED] = [900520, 900521, 900522];

const logIn = (folder: string) => join(folder, 'events.sqlite');
const logFilesIn = (folder: string) => readdirSync(folder).filter((file) => file.startsWith('events.sqlite'));
const launchOn = (folder: string) => new Instance({ ROLEBOOK_DATA_DIR: folder }).launch();
const startOn = (folder: string) => startInstance({ ROLEBOOK_DATA_DIR: folder });
const failsWith = (cause: string) => ({ code: 1, stderr: expect.stringContaining(cause) });
const mayAnnPick = ({ api }: Instance) => can(api.in('DEV'), 'ann', 'goods:pick');
const restoresIn = async (api) => (await api.events()).filter(({ type }) => type === 'LogRestored');

function moveLog(from: string, to: string) {
  for (const file of logFilesIn(from)) renameSync(join(from, file), join(to, file));
}

/** PROD has lost nothing, and stops all the same. */
async function expectStopped({ api }: Instance, errorId: number) {
  await eventually(async () => expect((await api.in('PROD').get(TEMPLATES)).errorId).toBe(errorId));
  for (const company of [api.in('DEV'), api.in('PROD')]) {
    const replies = await Promise.all([
      company.get(TEMPLATES),
      company.post(EVALUATION, question('ann', 'goods:pick')),
      company.post(TEMPLATES, { name: 'Would vanish' }),
      // So large that a background thread takes it.
      company.post(TEMPLATES, `{"name":"Would vanish"}${' '.repeat(40_000)}`),
      company.get('/system/events'),
    ]);
    expect(replies.map((reply) => [reply.status, reply.errorId])).toEqual(replies.map(() => [503, errorId]));
  }
  const ready = await api.get('/health/ready');
  expect(ready).toMatchObject({ status: 503, body: { problems: [expect.stringContaining('The event log')] } });
  expect(ready.text).not.toContain('DEV');
  expect(await metric(api, 'rolebook_log_unexpected{company="DEV"}')).toBe(1);
}

// Ann is allowed in the backup and in the copy of the file, and is then deactivated.
const [stopped, backup, fileCopy] = [temporaryFolder(), temporaryFolder(), temporaryFolder()];
let crashed, kept, head, backedUpBetween;

beforeAll(async () => {
  const instance = await startOn(stopped);
  const { roleId } = await createRole(instance.api, 'Picker', ['goods:pick']);
  const userId = await createUser(instance.api, 'ann');
  await assign(instance.api, userId, roleId);
  kept = await instance.api.events();
  await instance.stop();
  copyFileSync(logIn(stopped), logIn(fileCopy));

  await instance.start();
  const before = new Date().toISOString();
  expect((await runCli(['backup', backup], instance.env)).code).toBe(0);
  backedUpBetween = [before, new Date().toISOString()];
  await run(instance.api, `${USERS}/${userId}`, DEACTIVATE);
  head = (await instance.api.events()).length;
  await instance.kill();
  crashed = copyOfFolder(stopped);
  await (await instance.start()).stop();
}, 120_000);

it('serves a backup at once, and says in the log, the history and the console that it is a restore', async () => {
  const instance = await startOn(copyOfFolder(backup));
  const { api } = instance;
  expect(await mayAnnPick(instance)).toBe(true);

  const events = await api.events();
  expect(events).toMatchObject([...kept, { type: 'LogRestored', subject: 'log', data: { reason: 'backup' } }]);
  const { logid, data } = events.at(-1);
  expect(logid).not.toBe(kept[0].logid);
  expect([...backedUpBetween, data.restoredTo].sort()[1]).toBe(data.restoredTo);
  expect(await api.in('PROD').events()).toMatchObject([{ type: 'LogRestored', logid, data }]);
  expect(await api.all(`${HISTORY}?$filter=Type eq 'LogRestored'`)).toMatchObject([
    { objectType: 'log', reason: 'backup', differences: [{ field: 'restoredTo', to: data.restoredTo }] },
  ]);

  const visitor = await new Visitor(instance.url).signIn();
  const shown = `to its state of ${data.restoredTo.slice(0, 16).replace('T', ' ')}`;
  expect((await visitor.get('/console/start')).text).toMatch(new RegExp(`The data was restored on .{16} ${shown}`));
  expect((await visitor.get(`${HISTORY}?$db=DEV`)).rows[0]).toContain(`Operator restored the data ${shown}`);

  await instance.kill();
  expect(await restoresIn((await instance.start()).api)).toHaveLength(1);
  await instance.kill();
});

describe('a log that is missing', () => {
  it('stops the service, which keeps its read model and goes on when the log is back', async () => {
    const [folder, elsewhere] = [copyOfFolder(stopped), temporaryFolder()];
    moveLog(folder, elsewhere);
    const instance = await launchOn(folder);
    await expectStopped(instance, MISSING);
    expect(logFilesIn(folder)).toEqual([]);

    moveLog(elsewhere, folder);
    await instance.untilReady();
    expect([await mayAnnPick(instance), (await instance.api.events()).length]).toEqual([false, head]);
    expect(instance.process.stderr).not.toContain('being rebuilt');
    await instance.kill();
  });

  it("is missed by an earlier release's read model too, until an operator confirms an empty one", async () => {
    const folder = copyOfFixture('v1/three-companies');
    rmSync(logIn(folder));
    const instance = await launchOn(folder);
    expect((await instance.api.get(TEMPLATES)).errorId).toBe(MISSING);

    const confirmed = await runCli(['confirm-restore'], instance.env);
    expect(confirmed).toMatchObject({ code: 0, stdout: expect.stringContaining('of DEV: at least positions 1 to') });
    await instance.untilReady();
    expect(await instance.api.events()).toMatchObject([{ type: 'LogRestored', data: { restoredTo: null } }]);
    await instance.kill();
  });

  it('is not created through a link to a volume that is not mounted', async () => {
    const [folder, mountPoint] = [temporaryFolder(), temporaryFolder()];
    symlinkSync(logIn(mountPoint), logIn(folder));
    const instance = await launchOn(folder);
    expect((await instance.api.post(TEMPLATES, { name: 'Would vanish' })).errorId).toBe(MISSING);
    expect(existsSync(logIn(mountPoint))).toBe(false);
    await instance.kill();
  });
});

describe('an older log under a newer read model', () => {
  function folderWithLogOf(source: string) {
    const folder = copyOfFolder(stopped);
    copyFileSync(logIn(source), logIn(folder));
    return folder;
  }

  it.each([
    ['a copy of the file', fileCopy, 'confirmation'],
    ['a backup', backup, 'backup'],
  ])('stops the service until the restore is confirmed: %s', async (_, source, reason) => {
    const instance = await launchOn(folderWithLogOf(source));
    await expectStopped(instance, LACKS_EVENTS);

    const { logId, lost } = JSON.parse((await runCli(['confirm-restore', '--json'], instance.env)).stdout);
    expect(lost).toEqual({ DEV: { from: kept.length + 1, to: head } });
    await instance.untilReady();
    expect(await mayAnnPick(instance)).toBe(true);
    expect(await restoresIn(instance.api)).toMatchObject([{ logid: logId, data: { reason, lastLostSequence: head } }]);
    expect(await restoresIn(instance.api.in('PROD'))).toHaveLength(1);
    expect(logId).not.toBe(kept[0].logid);
    await instance.kill();
  });

  it('is neither rebuilt from nor backed up, and to delete the read model confirms nothing', async () => {
    const env = { ROLEBOOK_DATA_DIR: folderWithLogOf(fileCopy) };
    const refusal = failsWith(`confirm-restore" (DEV lacks at least positions ${kept.length + 1} to ${head})`);
    expect(await runCli(['backup', temporaryFolder()], env)).toMatchObject(refusal);
    expect(await runCli(['rebuild'], env)).toMatchObject(refusal);
    rmSync(join(env.ROLEBOOK_DATA_DIR, 'read-model'), { recursive: true });
    expect(await runCli(['rebuild'], env)).toMatchObject(refusal);
  });

  it('leaves nothing in the way of the right log, even after a crash', async () => {
    const instance = await launchOn(folderWithLogOf(fileCopy));
    await eventually(async () => expect((await instance.api.get(TEMPLATES)).errorId).toBe(LACKS_EVENTS));
    await instance.kill();
    copyFileSync(logIn(stopped), logIn(instance.dataDir));
    await instance.start();
    expect([await mayAnnPick(instance), await restoresIn(instance.api)]).toEqual([false, []]);
    await instance.kill();
  });
});

it.each([
  ['a backup', backup],
  ['a copy of the file', fileCopy],
])('refuses %s that was copied over a crashed folder', async (_, source) => {
  const folder = copyOfFolder(crashed);
  cpSync(source, folder, { recursive: true });
  await expect(launchOn(folder)).rejects.toThrow(/events.sqlite-wal.*Restore to a new, empty folder/);
});

describe('under a running service', () => {
  it('a log that is moved away stops it and its live streams, until the log is back', async () => {
    const [instance, elsewhere] = [await startOn(copyOfFolder(stopped)), temporaryFolder()];
    const feed = await follow(instance.api);
    feed.listen();
    moveLog(instance.dataDir, elsewhere);
    expect((await instance.api.post(TEMPLATES, { name: 'At once' })).errorId).toBe(REPLACED);
    await expectStopped(instance, REPLACED);
    await feed.closed;

    moveLog(elsewhere, instance.dataDir);
    await instance.untilReady();
    expect(await instance.api.events()).toHaveLength(head);
    await instance.kill();
  });

  it('a backup that is copied over the log stops it, and is not written to', async () => {
    const instance = await startOn(copyOfFolder(stopped));
    await instance.api.createTemplate('In the write-ahead log');
    copyFileSync(logIn(backup), logIn(instance.dataDir));
    await expectStopped(instance, REPLACED);
    await instance.stop();
    expect(readFileSync(logIn(instance.dataDir)).equals(readFileSync(logIn(backup)))).toBe(true);
    await expect(instance.launch()).rejects.toThrow('Restore to a new, empty folder');
  });
});

describe('with EventStoreDB (stand-in)', () => {
  let standIn;
  const instances: Instance[] = [];
  const launch = async (env = {}) =>
    instances[instances.push(await new Instance({ ROLEBOOK_EVENTSTORE_URL: standIn.url, ...env }).launch()) - 1];

  beforeEach(async () => {
    standIn = await startStandIn();
  });
  afterEach(async () => {
    await Promise.all(instances.splice(0).map((instance) => instance.kill()));
    await standIn.stop();
  });

  it('an empty store stops an instance that had events, and one that never had, until one confirms', async () => {
    const knowing = await launch({ ROLEBOOK_DATA_DIR: copyOfFolder(stopped) });
    await expectStopped(knowing, LACKS_EVENTS);
    const fresh = await launch();
    await expectStopped(fresh, LACKS_EVENTS);

    expect((await runCli(['confirm-restore'], fresh.env)).code).toBe(0);
    await Promise.all([knowing.untilReady(), fresh.untilReady()]);
    expect(await knowing.api.all(TEMPLATES)).toEqual([]);
    expect(await knowing.api.events()).toMatchObject([{ type: 'LogRestored', data: { lastLostSequence: head } }]);
  });

  it('copy-log moves no log that lacks events, and the right one to a store that an instance found empty', async () => {
    const copy = (folder: string) => runCli(['copy-log', '--to', standIn.url], { ROLEBOOK_DATA_DIR: folder });
    const older = copyOfFolder(stopped);
    copyFileSync(logIn(fileCopy), logIn(older));
    expect(await copy(older)).toMatchObject(failsWith('lacks events'));

    const early = await launch({ ROLEBOOK_DATA_DIR: copyOfFolder(stopped) });
    await eventually(async () => expect((await early.api.get(TEMPLATES)).errorId).toBe(LACKS_EVENTS));
    expect((await copy(early.dataDir)).code).toBe(0);
    await early.untilReady();
    expect([await mayAnnPick(early), await restoresIn(early.api)]).toEqual([false, []]);
  });

  it("an instance with another log's read model stops only itself", async () => {
    const own = await launch();
    await own.untilReady();
    await expectStopped(await launch({ ROLEBOOK_DATA_DIR: copyOfFolder(stopped) }), LACKS_EVENTS);
    expect(standIn.events('rolebook_register-identity')).toHaveLength(1);
    await own.api.createTemplate('Still serving');
  });
});
