import { eventually } from '../../support/eventually.js';
import { startInstance, type Instance } from '../../support/instance.js';
import { runCli } from '../../support/processes.js';
import { expectRefusal } from '../../support/replies.js';
import { HISTORY, REPOSITORY } from '../../support/server.js';

const GUARDED = { ROLEBOOK_APPROVAL_COMPANIES: 'PROD' };
let [first, second]: Instance[] = [];

const deploying = ({ api }: Instance) => api.in('PROD').post(`${REPOSITORY}/deployments`, { commitId: 1 });
const lifting = (env = {}, company = 'prod') =>
  runCli(['lift-approval', company, '--reason', 'Reviewed in git'], { ROLEBOOK_DATA_DIR: first.dataDir, ...env });
const companyHistory = ({ api }: Instance) => api.in('PROD').all(`${HISTORY}?$filter=ObjectType eq 'company'`);

beforeAll(async () => {
  first = await startInstance(GUARDED);
  await first.api.in('PROD').createTemplate('Buyer');
  await first.api.in('PROD').commit();
  second = await startInstance({ ROLEBOOK_DATA_DIR: first.dataDir });
});

it('holds on an instance that lacks the setting, for a deployment, an import and a promotion', async () => {
  expectRefusal(await deploying(second), 409, 900263);
  expect((await second.api.in('PROD').ok('GET', `${REPOSITORY}/commits/1`)).commit.awaitsApproval).toBe(true);
  expect(await runCli(['promote', '--from', 'PROD', '--to', 'DEV'], second.clientEnv)).toMatchObject({ code: 1 });
  expect(await second.api.all('/system/role-templates')).toEqual([]);

  await second.api.createTemplate('Seller');
  await second.api.commit();
  expect(await runCli(['promote', '--from', 'DEV', '--to', 'PROD'], second.clientEnv)).toMatchObject({ code: 3 });
  expect(await second.api.in('PROD').all('/system/roles')).toEqual([]);
});

it('cannot be lifted while a setting asks for it', async () => {
  expect(await lifting(GUARDED)).toMatchObject({ code: 1, stderr: expect.stringContaining('Take it out') });
  expect(await lifting({}, 'PRD')).toMatchObject({ code: 1, stderr: expect.stringContaining('no company "PRD"') });

  expect(await lifting()).toMatchObject({ code: 0 });
  expectRefusal(await deploying(first), 409, 900263);
  await eventually(async () => expect(await companyHistory(second)).toHaveLength(3));
  expectRefusal(await deploying(second), 409, 900263);
});

it('outlasts the setting, until an operator lifts it, which the history shows', async () => {
  await first.stop();
  expectRefusal(await deploying(second), 409, 900263);

  expect(await lifting()).toMatchObject({ code: 0, stdout: expect.stringContaining('no longer needs') });
  expect((await deploying(second)).status).toBe(201);
  expect((await companyHistory(second)).slice(2)).toMatchObject([
    { type: 'ApprovalRequired', changedBy: { name: 'Operator' } },
    { type: 'ApprovalLifted', differences: [{ field: 'reason', to: 'Reviewed in git' }] },
  ]);
  expect((await second.api.in('PROD').get(`${HISTORY}?$format=html`)).text).toContain('lifted the need for a second');
  expect(await lifting()).toMatchObject({ code: 0, stdout: expect.stringContaining('nothing was changed') });
});
