import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import type { Api } from '../../support/api.js';
import type { Instance } from '../../support/instance.js';
import { runCli, temporaryFolder } from '../../support/processes.js';
import { TEMPLATES } from '../../support/server.js';
import { times } from '../../support/times.js';
import { creating, DUTIES, DUTY_COUNT, fill } from '../data/in-process.js';
import { addingDuty } from '../data/releases.js';
import { FIRST_ID, scrambled } from '../data/templates.js';
import { repeated, secondsTaken } from '../load/rounds.js';
import { countTemplates, startRolebook } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { atMost, formatted, type Findings } from '../report/figure.js';

const DUTIES_EACH = 20;

export async function promote({ promotedTemplates: templates, longRounds }: Plan): Promise<Findings> {
  const uncommitted = await writeUncommitted(templates);
  const rounds = await repeated(longRounds, () => promoteCopyOf(uncommitted, templates));

  const what = `${formatted(templates)} templates of ${DUTIES_EACH} duties`;
  const totals = rounds.map(({ committing, promoting }) => committing + promoting);
  return {
    figures: [
      { what: `${what}: commit`, unit: 's', samples: rounds.map(({ committing }) => committing) },
      { what: `${what}: promote`, unit: 's', samples: rounds.map(({ promoting }) => promoting) },
      { what: `${what}: commit and promote`, unit: 's', samples: totals, target: atMost(10) },
    ],
    notes: ['Commit and promote are whole runs of the command line, against a server that has only just started.'],
  };
}

async function writeUncommitted(templates: number): Promise<string> {
  const dataDir = temporaryFolder();
  await fill(dataDir, async (execute) => {
    await execute(DUTIES);
    for (let index = 0; index < templates; index++) {
      const dutyIds = times(DUTIES_EACH, (nth) => FIRST_ID + ((scrambled(index) + nth) % DUTY_COUNT));
      await execute([creating(index), ...dutyIds.map((dutyId) => addingDuty(FIRST_ID + index, dutyId))]);
    }
  });
  return dataDir;
}

async function promoteCopyOf(uncommitted: string, templates: number) {
  const dataDir = temporaryFolder();
  cpSync(uncommitted, dataDir, { recursive: true });
  const instance = await startRolebook({ ROLEBOOK_DATA_DIR: dataDir });

  const committing = await timeCommand(instance, ['commit', '--db', 'DEV', '-m', 'Reviewed']);
  const promoting = await timeCommand(instance, ['promote', '--from', 'DEV', '--to', 'PROD']);
  await assertPromoted(instance.api, templates);
  await instance.stop();
  return { committing, promoting };
}

function timeCommand({ clientEnv }: Instance, args: string[]): Promise<number> {
  return secondsTaken(async () => {
    const { code, stderr } = await runCli(args, clientEnv);
    assert.equal(code, 0, `rolebook ${args[0]} failed: ${stderr}`);
  });
}

async function assertPromoted(api: Api, templates: number): Promise<void> {
  for (const company of ['DEV', 'PROD']) {
    const settled = await countTemplates(
      api.in(company),
      'Status eq 4 and IsChanged eq false and IsPendingDeployment eq false',
    );
    assert.equal(settled, templates, `Only ${settled} templates are deployed in ${company}`);
  }
  const duties = await api.in('PROD').all(`${TEMPLATES}/${FIRST_ID + templates - 1}/duties`);
  assert.equal(duties.length, DUTIES_EACH, 'The duties did not reach PROD');
}
