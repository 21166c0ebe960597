import assert from 'node:assert/strict';
import { commit } from '#catalog';
import { promote } from '#client';
import type { Instance } from '../../support/instance.js';
import { temporaryFolder } from '../../support/processes.js';
import { times } from '../../support/times.js';
import { creating, DUTIES, DUTY_COUNT, fill } from '../data/in-process.js';
import { addingDuty } from '../data/releases.js';
import { FIRST_ID, scrambled } from '../data/templates.js';
import { interleaved, repeated, secondsTaken } from '../load/rounds.js';
import { countTemplates, startRolebook } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { atMost, formatted, median, type Findings } from '../report/figure.js';

const PROMOTIONS_IN_A_ROUND = 20;
const TEMPLATES_IN_A_COMMIT = 1000;

interface Catalog {
  instance: Instance;
  templates: number;
  edits: number;
}

export async function promoteOne({ manyTemplates, rounds }: Plan): Promise<Findings> {
  const catalogs = [await promotedCatalog(manyTemplates / 10), await promotedCatalog(manyTemplates)];
  const round = async (catalog) => median(await repeated(PROMOTIONS_IN_A_ROUND, () => promoteAnEdit(catalog)));
  await interleaved(2, catalogs, round);
  const [baseline, samples] = await interleaved(rounds, catalogs, round);

  const sizes = `${formatted(manyTemplates)} templates (${formatted(median(baseline))} ms with a tenth)`;
  return {
    figures: [{ what: `promoting one change, ${sizes}`, unit: 'ms', samples, baseline, target: atMost(1.5) }],
    notes: [`Promoting one change: a round is the median of ${PROMOTIONS_IN_A_ROUND} calls of the client's promote().`],
  };
}

async function promotedCatalog(templates: number): Promise<Catalog> {
  const dataDir = temporaryFolder();
  await fill(dataDir, async (execute) => {
    await execute(DUTIES);
    for (let made = 0; made < templates; made += TEMPLATES_IN_A_COMMIT) {
      const steps = times(TEMPLATES_IN_A_COMMIT, (nth) => made + nth).flatMap((index) => [
        creating(index),
        addingDuty(FIRST_ID + index, FIRST_ID + (scrambled(index) % DUTY_COUNT)),
      ]);
      await execute([...steps, (catalog) => commit(catalog, { message: 'Reviewed' })]);
    }
  });

  const instance = await startRolebook({ ROLEBOOK_DATA_DIR: dataDir });
  for (let commitId = 1; commitId <= templates / TEMPLATES_IN_A_COMMIT; commitId++) {
    await promote(instance.client('DEV'), instance.client('PROD'), { commitId });
  }
  assert.equal(await countTemplates(instance.api.in('PROD')), templates, 'The catalog did not reach PROD');
  return { instance, templates, edits: 0 };
}

/** Gives the milliseconds of the promotion alone, between clients that have logged in. */
async function promoteAnEdit(catalog: Catalog): Promise<number> {
  const { instance, templates } = catalog;
  const [dev, prod] = [instance.client('DEV'), instance.client('PROD')];
  const [id, description] = [FIRST_ID + (scrambled(++catalog.edits) % templates), `Edit ${catalog.edits}`];
  await dev.updateRoleTemplate(id, { description });
  await Promise.all([dev.commitObjects({ message: 'One change' }), prod.session()]);

  const seconds = await secondsTaken(async () => {
    const { objectChanges: changes } = await promote(dev, prod);
    assert.deepEqual(
      changes.map(({ differences }) => differences[0].to),
      [description],
    );
  });
  return seconds * 1000;
}
