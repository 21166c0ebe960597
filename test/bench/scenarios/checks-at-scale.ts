import assert from 'node:assert/strict';
import type { Api } from '../../support/api.js';
import { exchange } from '../../support/exchange.js';
import { REPOSITORY } from '../../support/server.js';
import { times } from '../../support/times.js';
import { ROLES } from '../data/company.js';
import { FIRST_ID, templateNumbered } from '../data/templates.js';
import { Generator } from '../load/generator.js';
import { inTurns, repeated } from '../load/rounds.js';
import { Wrk } from '../load/wrk.js';
import { assertRightAnswers, checks, type Checker } from '../peers/checker.js';
import { assertStored, startCompany } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atMost, formatted, median, under, type Figure, type Findings } from '../report/figure.js';

/** Few, so that a pause to refill anything would show. */
const CHECKS_AROUND_A_DEPLOYMENT = 500;

export async function checksAtScale(plan: Plan): Promise<Findings> {
  const sizes = [plan.manyUsers / 10, plan.manyUsers];
  const companies = [await startCompany(sizes[0]), await startCompany(sizes[1])];
  // Enough different questions to reach nearly every user of the larger company.
  const loads = companies.map((company, index) => new Wrk(checks(company, sizes[index]), 3 * plan.manyUsers));

  const figures = [
    await byUsers(plan, loads),
    await afterDeployment(plan, companies[1]),
    ...(await duringImport(plan, companies[1].api, loads[1])),
  ];
  await assertRightAnswers(companies[1], plan.manyUsers);
  return { figures };
}

async function byUsers(plan: Plan, loads: Wrk[]): Promise<Figure> {
  await inTurns(1, loads, { connections: CONNECTIONS, seconds: plan.warmUpSeconds });
  const rounds = await inTurns(plan.rounds, loads, { connections: CONNECTIONS, seconds: plan.roundSeconds });
  const [baseline, samples] = rounds.map((outcomes) => outcomes.map(({ perSecond }) => 1000 / perSecond));
  const sizes = `${formatted(plan.manyUsers)} users (${formatted(median(baseline))} ms with a tenth)`;
  return { what: `a check among ${CONNECTIONS} at once, ${sizes}`, unit: 'ms', samples, baseline, target: atMost(1.5) };
}

/** Each deployment gives every role one more duty. */
async function afterDeployment(plan: Plan, company: Checker): Promise<Figure> {
  const { api } = company;
  const generator = new Generator(checks(company, plan.manyUsers));
  const timeOfOne = async () =>
    1000 / (await generator.run({ connections: 1, requests: CHECKS_AROUND_A_DEPLOYMENT })).perSecond;

  let made = 0;
  const [, ...rounds] = await repeated(plan.rounds + 1, async () => {
    const { duty } = await api.ok('POST', '/system/duties', {
      duty: { name: `New ${++made}`, permissions: ['new:use'] },
    });
    const adding = (role: number) => api.ok('POST', `/system/role-templates/${FIRST_ID + role}/duties`, { duty });
    await Promise.all(times(ROLES, adding));
    const commitId = await api.commit();

    const before = await timeOfOne();
    await api.ok('POST', `${REPOSITORY}/deployments`, { deployment: { commitId } });
    return { before, after: await timeOfOne() };
  });

  const [baseline, samples] = [rounds.map(({ before }) => before), rounds.map(({ after }) => after)];
  const what = `a check alone, just after a deployment (${formatted(median(baseline))} ms just before)`;
  return { what, unit: 'ms', samples, baseline, target: atMost(1.5) };
}

/** Into the company that is asked, and deployed there. */
async function duringImport(plan: Plan, api: Api, load: Wrk): Promise<Figure[]> {
  const { importedTemplates: count } = plan;
  let imported = 0;
  const rounds = await repeated(plan.longRounds, () => {
    const roleTemplates = times(count, () => templateNumbered(imported++));
    const body = Buffer.from(JSON.stringify({ bundle: { formatVersion: 2, roleTemplates }, stage: 'deployed' }));
    return load.during(CONNECTIONS, async () => {
      const { status, text } = await exchange(api, 'POST', `${REPOSITORY}/imports`, body);
      assert.equal(status, 201, text.slice(0, 500));
    });
  });
  await assertStored(api, ROLES + imported);

  const what = `checks, ${CONNECTIONS} connections, while ${formatted(count)} templates are imported`;
  return [
    { what, unit: '/s', samples: rounds.map(({ perSecond }) => perSecond) },
    { what: `${what}: p99`, unit: 'ms', samples: rounds.map(({ p99Ms }) => p99Ms), target: under(50) },
  ];
}
