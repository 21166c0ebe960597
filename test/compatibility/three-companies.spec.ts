import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inFormat1 } from '../repository/shipping.js';
import { copyOfFixture, FIXTURES } from '../support/fixtures.js';
import { startInstance } from '../support/instance.js';
import { runCli } from '../support/processes.js';

// Duties and modules were renamed, given other levels and deleted between its commits. DEV is at commit 4 with work that
// is not committed, TEST has DEV's commit 3, and PROD has its commit 2, beside a role and two duties of its own.
function open({ hasReadModel = true } = {}) {
  const folder = copyOfFixture('v1/three-companies');
  if (!hasReadModel) rmSync(join(folder, 'read-model'), { recursive: true });
  return startInstance({ ROLEBOOK_DATA_DIR: folder, ROLEBOOK_COMPANIES: 'DEV,TEST,PROD' });
}

/** How version 1 read that folder, one request to a line. */
const READINGS = readFileSync(join(FIXTURES, 'v1/three-companies.jsonl'), 'utf8').trim().split('\n');

/** Version 1 showed DEV's past with the present names of its duties and modules. These two were renamed. */
const PRESENT_NAMES = { Economy: 'Finance', Order: 'Place orders' };

/** A field of today's answers, as far as version 1 showed it. */
function asVersion1(company: string, field: string, value) {
  if (field === 'bundle') return JSON.parse(JSON.stringify(inFormat1(value)));
  if (company === 'DEV' && /^(from|to)Names$/.test(field)) return value.map((name) => PRESENT_NAMES[name] ?? name);
  if (field !== 'changes' && field !== 'pendingDeployments') return value;
  const templates = value.filter(({ objectType }) => objectType === 'roleTemplate');
  return templates.map((change) => ({ ...change, roleTemplateId: change.objectId }));
}

describe('a version 1 data folder with promotions along DEV → TEST → PROD', () => {
  it.each([true, false])('reads as it did, with its read model: %s', async (hasReadModel) => {
    const { api, url } = await open({ hasReadModel });
    for (const reading of READINGS) {
      const { asked, answer } = JSON.parse(reading.replaceAll('http://rolebook.invalid', url));
      const [, path, company] = asked.split(' ');
      const { text, position } = await api.in(company).get(path);

      // The counts of a page now take in the duties and modules.
      const { paging, ...recorded } = answer.body;
      const body = JSON.parse(text, (field, value) => asVersion1(company, field, value));
      expect([asked, position, body]).toMatchObject([asked, Number(answer.headers['rolebook-position']), recorded]);
    }
  });

  it('promotes on without force, and doubles no duty', async () => {
    const { api, clientEnv } = await open();
    const namesAt = async (path) => (await api.in('PROD').all(path)).map(({ name }) => name);
    const before = await namesAt('/system/duties');

    for (const route of ['--from DEV --to TEST', '--from TEST --to PROD']) {
      expect(await runCli(['promote', ...route.split(' ')], clientEnv)).toMatchObject({ code: 0, stderr: '' });
    }

    const [clerk] = await api.in('PROD').all("/system/role-templates?$filter=Name eq 'Clerk'");
    expect(await namesAt(`/system/role-templates/${clerk.roleTemplateId}/duties`)).toEqual([
      'Read ledger',
      'Post invoices',
    ]);
    expect(await namesAt('/system/duties')).toEqual([...before, 'Post invoices']);
  });
});
