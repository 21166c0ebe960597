// Steps that commit, revert, deploy and promote.
import { promote, RolebookError } from '#client';
import { DUTIES, TEMPLATES } from '../../support/server.js';
import type { Company } from './company.js';
import { isAccepted } from './drafts.js';
import type { Run } from './run.js';
import { differing, kindOf, type Stage } from './stages.js';

const COMMITS = '/system/repository/commits';

const recentCommit = ({ random }: Run, { stages }: Company) =>
  Math.max(1, stages.lastCommitId - random.pick([0, 0, 0, 1, 2]));

export async function commit(run: Run, company: Company, named?: string[]) {
  const idsOf = (kind: string) => named?.filter((key) => kindOf(key) === kind).map((key) => company.ids[key]);
  const body = { message: 'Reviewed', roleTemplateIds: idsOf('role'), dutyIds: idsOf('duty') };
  if (!(await isAccepted(run, company, 'POST', COMMITS, body))) return false;
  company.stages.commit(named);
}

export async function commitSome(run: Run, company: Company) {
  const changed = differing(company.stages.working, company.stages.committed).filter((key) => company.ids[key]);
  return changed.length > 1 && commit(run, company, run.random.shuffled(changed).slice(0, changed.length / 2));
}

export async function revert(run: Run) {
  const [dev] = run.companies;
  const commitId = recentCommit(run, dev);
  // To undo the first would leave no roles to assign.
  if (commitId === 1 || !(await isAccepted(run, dev, 'POST', `${COMMITS}/${commitId}/revert`))) return false;
  dev.stages.revert(commitId);
}

export async function deploy(run: Run, company: Company) {
  const { stages } = company;
  const [commitId, before] = [recentCommit(run, company), { ...stages.deployed }];
  if (!(await isAccepted(run, company, 'POST', '/system/repository/deployments', { commitId }))) return false;
  stages.deploy(commitId);

  const hasMoved = differing(before, stages.deployed).length > 0;
  run.meet(
    'a deployment short of the last commit',
    hasMoved && differing(stages.deployed, stages.committed).length > 0,
  );
  run.meet(
    'a deployment of a commit that is overtaken',
    differing(stages.deployed, stages.commits[commitId]).length > 0,
  );
  run.meet('a deployment of what was promoted to an earlier stage', hasMoved && company.name === 'PROD');
}

export async function promoteTo(run: Run, stage: Stage) {
  const [dev, prod] = run.companies;
  const options = { commitId: recentCommit(run, dev), stage, force: run.random.chance(0.3) };
  run.note(`Promote ${JSON.stringify(options)}`);
  const promotion = await promote(run.instance.client('DEV'), run.instance.client('PROD'), options).catch((error) => {
    if (!(error instanceof RolebookError && error.status === 409)) throw error;
    run.note(`→ 409 ${error.errorMessageId}`);
  });
  if (!promotion) return false;

  const isNewCommit = (promotion.targetCommitId ?? 0) > prod.stages.lastCommitId;
  prod.stages.import(dev.stages.commits[options.commitId], stage, isNewCommit);
  if (stage === 'deployed') dev.stages.deploy(options.commitId);

  // Every name begins with the key.
  for (const { name, roleTemplateId, dutyId } of [
    ...(await prod.api.all(TEMPLATES)),
    ...(await prod.api.all(DUTIES)),
  ]) {
    prod.ids[name.split(' ')[0]] = roleTemplateId ?? dutyId;
  }
}
