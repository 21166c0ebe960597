import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { REPOSITORY } from '../../support/server.js';
import { companyOf } from '../data/company.js';
import { FIRST_ID } from '../data/templates.js';
import { repeated, secondsTaken } from '../load/rounds.js';
import { startRolebook, UNTIL_THREAD_IS_READY_MS } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { formatted, under, type Findings } from '../report/figure.js';

/** Everyone has the role that gains a duty, besides their own. */
export async function impact({ holders, rounds }: Plan): Promise<Findings> {
  const { api } = await startRolebook({ ROLEBOOK_DATA_DIR: await companyOf(holders, { everyoneHas: [0] }) });
  const { duty } = await api.ok('POST', '/system/duties', { duty: { name: 'New', permissions: ['new:use'] } });
  await api.ok('POST', `/system/role-templates/${FIRST_ID}/duties`, { duty });
  await api.commit();

  await sleep(UNTIL_THREAD_IS_READY_MS);

  const ask = async () => assert.equal((await api.ok('GET', `${REPOSITORY}/impact`)).impact.usersGaining, holders);
  const [first, ...later] = await repeated(rounds + 1, () => secondsTaken(ask));

  const what = `the impact of a change to a role that ${formatted(holders)} people hold`;
  return {
    figures: [
      { what, unit: 's', samples: later, target: under(1) },
      { what: `${what}: the first time`, unit: 's', samples: [first], target: under(1) },
    ],
  };
}
