import { assign, createRole, createUser, setConflicts } from '../support/access.js';
import { describeNeeding } from '../support/describe-needing.js';
import { isInstalled } from '../support/installed.js';
import { EXECUTABLE, runCli, Running } from '../support/processes.js';
import { fileWith, secretOf, useServer } from '../support/server.js';

const server = useServer({
  companies: 5,
  clients: [{ clientId: 'approver', permissions: ['repository:read', 'repository:approve'] }],
  env: { ROLEBOOK_APPROVAL_COMPANIES: 'C1,C2,C3,C4' },
});

const APPROVER = { ROLEBOOK_CLIENT_ID: 'approver', ROLEBOOK_CLIENT_SECRET: secretOf('approver') };
const rolebook = (line: string, env = {}) => runCli(line.split(' '), { ...server.instance.clientEnv, ...env });
const approvals = async (company) => (await server.instance.client(company).objectCommit(1)).approvals;

it('approve shows the commit first, and approves neither in a dry run nor for its author', async () => {
  await server.api.in('C1').createTemplate('Buyer \u202e');
  await server.api.in('C1').commit();
  expect(await rolebook('approve 1 --db C1')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('someone else must approve'),
  });
  const shown = await rolebook('approve 1 --db C1 --dry-run', APPROVER);
  expect(shown.stdout).toMatch(
    /Not approved.*created Buyer \\u202e .*1 change to what is deployed.*needs the permission access:read/s,
  );
  expect(await rolebook('approve 2 --db C1', APPROVER)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('900113'),
  });
  expect(await approvals('C1')).toEqual([]);

  expect(await rolebook('promote --from C1 --to PROD')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('rolebook approve 1 --db C1'),
  });
  const approved = JSON.parse((await rolebook('approve 1 --db C1 --comment Agreed --json', APPROVER)).stdout);
  expect(approved).toMatchObject({ pendingObjects: [{ kind: 'created' }], approval: { comment: 'Agreed' } });
  expect((await rolebook('log --db C1')).stdout).toMatch(/Approved by approver, .* UTC: Agreed/);
  expect(await rolebook('promote --from C1 --to PROD')).toMatchObject({ code: 0 });
});

const MISSING_SCRIPT =
  process.platform === 'linux' && isInstalled('script') ? undefined : "Linux's script is not on the PATH";

describeNeeding(MISSING_SCRIPT, 'at a terminal', () => {
  it('approve asks first', async () => {
    await server.api.in('C2').createTemplate('Buyer');
    await server.api.in('C2').commit();
    const answering = (answer: string) => {
      const command = `'${process.execPath}' '${EXECUTABLE}' approve 1 --db C2`;
      const script = `echo ${answer} | script -qec "${command}" /dev/null`;
      return new Running(['sh', '-c', script], { ...server.instance.clientEnv, ...APPROVER }).finished();
    };
    for (const refusal of ['n', '', 'yarn test']) {
      expect(await answering(refusal)).toMatchObject({ code: 1, stdout: expect.stringMatching(/y\/N.*not approved/s) });
    }
    expect(await approvals('C2')).toEqual([]);
    expect(await answering('y')).toMatchObject({ code: 0 });
    expect(await approvals('C2')).toHaveLength(1);
  });
});

it('import exits with 3 until the approval, and a dry run with 0', async () => {
  const line = `import ${fileWith(JSON.stringify({ formatVersion: 2, roleTemplates: [{ name: 'Buyer' }] }))} --db C3`;
  expect(await rolebook(`${line} --dry-run`)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('will wait for an approval'),
  });
  expect(await rolebook(line)).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('rolebook approve 1 --db C3'),
  });
  expect(await rolebook('deploy --commit 1 --db C3 --force')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('900263'),
  });
  await rolebook('approve 1 --db C3', APPROVER);
  expect(await rolebook(line)).toMatchObject({ code: 0 });
  expect(await server.api.in('C3').all('/system/roles')).toHaveLength(1);
});

it('deploy names the violations, and takes --force', async () => {
  const api = server.api.in('C5');
  const [order, pay] = [await createRole(api, 'Order', []), await createRole(api, 'Pay', [])];
  const userId = await createUser(api, 'ann');
  for (const { roleId } of [order, pay]) await assign(api, userId, roleId);
  await setConflicts(api, pay.dutyId, [order.dutyId]);
  const line = `deploy --db C5 --commit ${await api.commit()}`;

  expect((await rolebook('approve 3 --db C5 --dry-run')).stdout).toContain(
    'violation: ann would have both Order (role Order) and Pay (role Pay)',
  );
  expect(await rolebook(line)).toMatchObject({ code: 1, stderr: expect.stringContaining('duty Pay through role Pay') });
  expect(await rolebook(`${line} --force`)).toMatchObject({ code: 0 });
});
