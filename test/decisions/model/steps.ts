import { weighted } from '../../support/random.js';
import { ASSIGNMENT_STEPS } from './assignments.js';
import type { Company } from './company.js';
import { DRAFTS } from './drafts.js';
import { commit, commitSome, deploy, promoteTo, revert } from './releases.js';
import type { Run } from './run.js';
import { differing } from './stages.js';
import { passTime } from './times.js';
import { USER_STEPS } from './users.js';

/** It gives false if it was refused or had nothing to do. */
type Step = (run: Run, company: Company) => Promise<boolean | void>;

/** None of these may change an answer. */
export const HARMLESS_STEPS = {
  ...DRAFTS,
  commit,
  commitSome,
  revert,
  promoteToWorking: (run: Run) => promoteTo(run, 'working'),
  promoteToCommitted: (run: Run) => promoteTo(run, 'committed'),
} satisfies Record<string, Step>;

export const STEPS = {
  ...HARMLESS_STEPS,
  ...USER_STEPS,
  ...ASSIGNMENT_STEPS,
  deploy,
  promoteToDeployed: (run: Run) => promoteTo(run, 'deployed'),
  passTime,
} satisfies Record<string, Step>;

export type StepName = keyof typeof STEPS;

/** Shuffled and played through at each change of the clocks. */
export const DECK = weighted<StepName>({
  ...Object.fromEntries(Object.keys(STEPS).map((name) => [name, 1])),
  ...{ setPermissions: 2, deleteDuty: 2, commit: 4, commitSome: 3, revert: 2, deploy: 6, promoteToCommitted: 2 },
  ...{ promoteToDeployed: 2, setUserLevel: 3, activate: 3, switchType: 2, passTime: 16 },
  ...{ assign: 16, assignAgain: 5, changeDates: 7, endYesterday: 2 },
});

/** A commit or a deployment mostly goes where there is something for it. */
export function companyFor(name: StepName, { companies, random }: Run) {
  const hasWork = ({ stages: { working, committed, deployed } }: Company) =>
    differing(committed, name === 'deploy' ? deployed : working).length > 0;
  const busy = /^(commit|deploy)/.test(name) ? companies.filter(hasWork) : [];
  return random.pick(busy.length > 0 ? busy : companies);
}

/** The companies whose answers are compared after a step. */
export function concernedBy(name: StepName, { companies }: Run, company: Company) {
  if (name in DRAFTS || name === 'revert') return [companies[0]];
  return name === 'passTime' || name.startsWith('promote') ? companies : [company];
}
