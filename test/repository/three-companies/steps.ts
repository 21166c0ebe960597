import { weighted } from '../../support/random.js';
import type { Company } from './company.js';
import { Edits } from './edits.js';
import { TYPES } from './objects.js';
import { promoteAtRandom } from './promotions.js';
import type { Run } from './run.js';

const ACTIONS = weighted({
  create: 3,
  rename: 3,
  swap: 2,
  describe: 2,
  level: 3,
  delete: 2,
  reuseName: 2,
  grant: 4,
  requireModule: 2,
  commit: 4,
  commitSome: 4,
  discard: 2,
  restore: 2,
  revert: 3,
  deploy: 2,
  promote: 14,
});

const TYPES_FOR = {
  ...Object.fromEntries(['create', 'rename', 'swap', 'describe', 'delete', 'reuseName'].map((name) => [name, TYPES])),
  level: ['duty', 'roleTemplate'],
};

export async function takeSteps(run: Run, count: number) {
  const { random } = run;
  for (let step = 0; step < count; step++) {
    const [company, other] = random.shuffled(run.companies);
    const isBare = TYPES.some((type) => company.live(type).length < 2);
    const action = isBare && random.chance(0.4) ? 'create' : random.pick(ACTIONS);
    await (action === 'promote' ? promoteAtRandom(run, company, other) : edit(run, company, action));
    // Without this, nearly every promotion would run into an uncommitted edit.
    if (action !== 'promote' && random.chance(0.25)) await edit(run, company, 'commit');
  }
}

/** One company is backed up, all work on, and then it loses that work while the others keep what it shipped. */
export async function takeStepsLostBy(run: Run, company: Company, count: number) {
  run.note(`${company.name} is backed up`);
  const restore = await company.backUp();
  const { lastCommitId } = company;
  await takeSteps(run, count);
  if (company.lastCommitId > lastCommitId) run.meet('commits lost in a restore');
  run.note(`${company.name} is restored`);
  await restore();
}

async function edit(run: Run, company: Company, action: string) {
  const type = TYPES_FOR[action] && run.random.pick(TYPES_FOR[action]);
  const isTaken = await new Edits(company, run.random, run.note)[action](type);
  const events = await run.observe(company);
  if (isTaken && events.length > 0) run.meet(type ? `${action} ${type}` : action);
}
