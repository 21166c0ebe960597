import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { freePort } from '../support/ports.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { clientsFile, fileWith, secretOf } from '../support/server.js';

const COMMITTER = {
  clientId: 'committer',
  secret: secretOf('committer'),
  userId: 100001,
  companies: ['H'],
  permissions: ['repository:commit'],
};

let instance;
beforeAll(async () => {
  instance = await startInstance({ ROLEBOOK_COMPANIES: 'DEV,PROD,A,B,C,D,E,F,G,H', ...clientsFile([COMMITTER]) });
});

const rolebook = (line, env = {}) =>
  runCli(Array.isArray(line) ? line : line.split(' '), { ...instance.clientEnv, ...env });
const json = async (line) => JSON.parse((await rolebook(`${line} --json`)).stdout);

it('reviews, commits and promotes, and is safe to run twice', async () => {
  const [dev, prod] = [instance.api, instance.api.in('PROD')];
  const id = await dev.createTemplate('Buyer', { requiredUserLevel: 300 }, [await dev.createDuty('Order')]);

  const { stdout } = await rolebook('status');
  expect(stdout).toMatch(
    /^created duty Order \(100000\), by Administrator\n.*\ncreated Buyer \(100000\), by Administrator\n +type: 1\n +requiredUserLevel: 300\n +\+ duty Order\n/,
  );
  expect(stdout).toContain('rolebook commit --reviewed-at 3');
  expect(await rolebook('commit -m Go --reviewed-at 2')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('changed after the review'),
  });
  expect(await rolebook('commit -m Go --reviewed-at 3')).toMatchObject({
    code: 0,
    stdout: 'Commit 1: 1 role template, 1 duty.\n',
  });
  expect(await rolebook('pending --exit-code')).toMatchObject({ code: 2 });

  expect(await rolebook('promote --from DEV --to PROD --exit-code')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Add --dry-run'),
  });
  const preview = await rolebook('promote --from DEV --to PROD --dry-run --exit-code');
  expect(preview).toMatchObject({ code: 2, stdout: expect.stringContaining('--commit 1') });
  expect(await prod.events()).toEqual([]);

  expect(await json('promote --from DEV --to PROD --commit 1')).toMatchObject({
    promotion: { commitId: 1, objectChanges: [{ kind: 'created' }, { kind: 'created' }] },
  });
  expect(await prod.template(id)).toMatchObject({
    status: 4,
    repository: { scope: 'GLOBAL', isChanged: false, isPendingDeployment: false },
  });
  expect(await prod.all(`/system/role-templates/${id}/duties`)).toMatchObject([{ name: 'Order' }]);
  expect((await dev.template(id)).repository).toMatchObject({ isChanged: false, isPendingDeployment: false });

  const before = [await dev.events(), await prod.events()];
  expect(await rolebook('promote --from DEV --to PROD --commit 1 --exit-code')).toMatchObject({ code: 0 });
  expect(await rolebook('pending --exit-code')).toMatchObject({ code: 0, stdout: 'Nothing is pending.\n' });
  expect([await dev.events(), await prod.events()]).toEqual(before);
});

it('finishes a promotion that crashed after its import, and stops at a conflict until forced', async () => {
  const [from, to] = [instance.api.in('A'), instance.api.in('B')];
  const id = await from.createTemplate('Buyer');
  await from.commit();
  await to.ok('POST', '/system/repository/imports', await from.ok('GET', '/system/repository/bundle'));
  expect(await rolebook('promote --from A --to B')).toMatchObject({ code: 0 });
  expect((await from.template(id)).repository.isPendingDeployment).toBe(false);

  await to.edit(id, { requiredUserLevel: 500 });
  expect(await rolebook('promote --from A --to B --dry-run')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('conflict:'),
  });
  const refused = await rolebook('promote --from A --to B --json');
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('has a change that the bundle lacks') });
  expect(JSON.parse(refused.stdout).error.httpStatusCode).toBe(409);
  expect(await rolebook('promote --from A --to B --force')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('500 -> 200'),
  });
});

it("promotes to another installation, with that one's own credentials", async () => {
  const other = await startInstance({ ROLEBOOK_ADMIN_SECRET: 'another secret' });
  const from = instance.api.in('C');
  await from.createTemplate('Buyer');
  await from.commit();

  const line = `promote --from C --to PROD --to-url ${other.url}`;
  expect(await rolebook(line)).toMatchObject({ code: 1, stderr: expect.stringContaining('ROLEBOOK_TO_CLIENT_SECRET') });
  expect(
    await rolebook(line, { ROLEBOOK_TO_CLIENT_ID: 'admin', ROLEBOOK_TO_CLIENT_SECRET: 'another secret' }),
  ).toMatchObject({ code: 0 });
  expect(await other.api.in('PROD').template(100000)).toMatchObject({ name: 'Buyer', status: 4 });
});

it('exports a file, and imports it as PowerShell would have saved it', async () => {
  const from = instance.api.in('D');
  const [id] = [await from.createTemplate('Lønn'), await from.createTemplate('Left out')];
  expect(await json(`commit --db D -m Go ${id}`)).toMatchObject({
    commit: { templateCount: 1, changes: [{ name: 'Lønn' }] },
  });

  const file = join(temporaryFolder(), 'bundle.json');
  await rolebook(['export', '--db', 'D', '-o', file]);
  const text = readFileSync(file, 'utf8');
  expect((await rolebook('export --db D')).stdout).toBe(text);

  writeFileSync(file, `\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const importing = async (...flags) => (await rolebook(['import', file, '--db', 'E', ...flags])).code;
  expect([await importing('--exit-code'), await importing('--dry-run', '--exit-code')]).toEqual([1, 2]);
  expect([await importing(), await importing('--dry-run', '--exit-code')]).toEqual([0, 0]);
  expect(await instance.api.in('E').all('/system/role-templates')).toMatchObject([{ name: 'Lønn' }]);
  expect(await json('deploy --db D --commit 1')).toMatchObject({
    deployment: { commitId: 1, isRecorded: true, templateCount: 1 },
  });

  writeFileSync(file, text.slice(0, -10));
  expect(await rolebook(['import', file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not valid JSON'),
  });
});

it('tells by its exit code whether a spreadsheet would change anything', async () => {
  const line = `import ${fileWith('Role,Duty\nPicker,Pick\n')} --db G`;
  expect(await rolebook(`${line} --dry-run --exit-code`)).toMatchObject({ code: 2 });
  await rolebook(line);
  expect(await rolebook(`${line} --dry-run --exit-code`)).toMatchObject({ code: 0 });
});

it('commits for a login that may not read what it took, with a message that looks like an option', async () => {
  await instance.api.in('H').createTemplate('Buyer');
  const login = { ROLEBOOK_CLIENT_ID: COMMITTER.clientId, ROLEBOOK_CLIENT_SECRET: COMMITTER.secret };
  expect(await rolebook(['commit', '-m', '-Very late'], login)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^What it took cannot be listed: .*repository:read.*\nCommit 1: 1 role template/),
  });
});

it("keeps users' text from steering the terminal", async () => {
  await instance.api.in('F').createTemplate('Admin\u202egnidaer', { description: 'one\rtwo' });
  const { stdout } = await rolebook('status --db F');
  expect(stdout).toContain('Admin\\u202egnidaer');
  expect(stdout).not.toMatch(/[\r\u202e]/);
  expect((await json('status --db F')).objectChanges[0].name).toBe('Admin\u202egnidaer');
});

it('needs no settings beside the data folder', async () => {
  const local = await startInstance({ ROLEBOOK_ADMIN_SECRET: undefined });
  expect(await runCli(['status'], { ROLEBOOK_DATA_DIR: local.dataDir })).toMatchObject({
    code: 0,
    stdout: 'Nothing to commit.\n',
  });
});

it.each([
  ['status --db NOPE', {}, 'no company "NOPE"'],
  ['status', { ROLEBOOK_CLIENT_SECRET: `not ${ADMIN_SECRET}` }, 'secret is wrong'],
  ['status', { ROLEBOOK_URL: 'localhost:3000' }, 'ROLEBOOK_URL must be'],
  ['deploy --commit latest', {}, 'whole number'],
  ['promote --from DEV --to dev', {}, 'the same company'],
  [['status', '--db', ''], {}, "'--db <company>' is empty"],
  [['promote', '--from', ' ', '--to', 'PROD'], {}, "'--from <company>' is empty"],
  ['deploy --commit 1 --db DEV --db PROD', {}, 'more than once'],
  ['revert 1 -m --db=PROD', {}, 'has no value before --db=PROD'],
  ['approve 1 --comment --dry-run', {}, 'has no value before --dry-run'],
  ['approve 1 --comment Yes --dry-run', {}, 'cannot be used with'],
])('fails %j with its cause', async (line, env, cause) => {
  expect(await rolebook(line, env)).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
});

it('names the address that does not answer', async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  expect(await rolebook('status', { ROLEBOOK_URL: url })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`No answer from ${url}`),
  });
});
