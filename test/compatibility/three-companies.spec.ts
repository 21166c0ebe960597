import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfFixture, FIXTURES } from '../support/fixtures.js';
import { ROOT, runCli } from '../support/processes.js';
import { losses } from './losses.js';
import { readTurns, Transcript } from './transcript.js';
import { isNameOfItsTime } from './v1/meant.js';
import { COMPANIES, readThreeCompanies } from './v1/three-companies.js';

async function open({ hasReadModel = true } = {}) {
  const folder = copyOfFixture('v1/three-companies');
  if (!hasReadModel) rmSync(join(folder, 'read-model'), { recursive: true });

  const transcript = new Transcript(ROOT);
  const instance = await transcript.serve({ ROLEBOOK_DATA_DIR: folder, ROLEBOOK_COMPANIES: COMPANIES.join() });
  return { transcript, instance };
}

describe('a version 1 data folder with promotions along DEV → TEST → PROD', () => {
  it.each([true, false])('reads as it did, with its read model: %s', async (hasReadModel) => {
    const { transcript, instance } = await open({ hasReadModel });
    await readThreeCompanies(transcript, instance);
    expect(losses(readTurns(join(FIXTURES, 'v1/three-companies.jsonl')), transcript.turns, isNameOfItsTime)).toEqual(
      [],
    );
  });

  it('promotes on without force, and doubles no duty', async () => {
    const { api, clientEnv } = (await open()).instance;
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
