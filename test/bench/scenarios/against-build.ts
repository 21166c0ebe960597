import { resolve } from 'node:path';
import { executableIn } from '../../support/processes.js';
import { importCompany } from '../data/company.js';
import { Wrk } from '../load/wrk.js';
import { assertRightAnswers, checks, EVALUATION, evaluationOf } from '../peers/checker.js';
import { assertStoredOf, creates, endlessCreates, readsById, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import type { Findings } from '../report/figure.js';
import { race } from './race.js';

const TERMS = { connections: CONNECTIONS, peerName: 'the other build' };

/** Shows what a change has cost. Reads come first, while both builds hold the same templates. */
export async function againstBuild(plan: Plan, folder: string): Promise<Findings> {
  const theirs = await startRolebook({}, executableIn(resolve(folder)));
  const apis = [(await startRolebook()).api, theirs.api];
  for (const api of apis) await creates(api).run({ connections: CONNECTIONS, requests: plan.readTemplates });

  const readers = apis.map((api) => new Wrk(readsById(api, plan.readTemplates)));
  const reading = await race(plan, { ...TERMS, what: 'GET by id', rolebook: readers[0], peer: readers[1] });

  const writers = apis.map(endlessCreates);
  const writing = await race(plan, { ...TERMS, what: 'creates', rolebook: writers[0], peer: writers[1] });
  for (const [index, api] of apis.entries()) await assertStoredOf(api, writers[index], plan.readTemplates);

  const checkers = [];
  for (const api of apis) {
    await importCompany(api.in('PROD'), plan.users);
    const checker = { name: api.url, api, path: `${EVALUATION}?$db=PROD`, bodyOf: evaluationOf };
    await assertRightAnswers(checker, plan.users);
    checkers.push(new Wrk(checks(checker, plan.users)));
  }
  const checking = await race(plan, { ...TERMS, what: 'checks', rolebook: checkers[0], peer: checkers[1] });

  return { figures: [...reading, ...writing, ...checking] };
}
