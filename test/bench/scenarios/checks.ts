import { Wrk } from '../load/wrk.js';
import { startCerbos } from '../peers/cerbos.js';
import { assertRightAnswers, checks, type Checker } from '../peers/checker.js';
import type { Daemon } from '../peers/daemon.js';
import { startFloor } from '../peers/floor.js';
import { startOpenFga } from '../peers/openfga.js';
import { endlessCreates, startCompany } from '../peers/rolebook.js';
import { CONNECTIONS, FEW_CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, type Figure, type Findings } from '../report/figure.js';
import { race } from './race.js';

/** The floor's POST is the one that creates are compared with: it validates a body of about a check's size. */
export async function checksAgainstFloor(plan: Plan): Promise<Findings> {
  const ours = await startCompany(plan.users);
  const [rolebook, peer] = [new Wrk(checks(ours, plan.users)), endlessCreates(await startFloor(ours.api.token))];
  const terms = { what: 'checks', connections: CONNECTIONS, peerName: 'the floor', target: atLeast(0.8) };
  return { figures: await race(plan, { ...terms, rolebook, peer }) };
}

export async function checksAgainstCerbos(plan: Plan): Promise<Findings> {
  return { figures: await against(plan, await startCerbos(), CONNECTIONS, 1.25) };
}

/** OpenFGA is faster with its cache on and few connections, so that is reported too. */
export async function checksAgainstOpenFga(plan: Plan): Promise<Findings> {
  const plain = await against(plan, await startOpenFga(plan.users), CONNECTIONS, 5);
  const cached = await against(plan, await startOpenFga(plan.users, { hasCache: true }), FEW_CONNECTIONS, 5);
  return { figures: [...plain, ...cached] };
}

async function against(plan: Plan, theirs: Checker & Daemon, connections: number, ratio: number): Promise<Figure[]> {
  try {
    await assertRightAnswers(theirs, plan.users);
    const ours = await startCompany(plan.users);
    const [rolebook, peer] = [ours, theirs].map((checker) => new Wrk(checks(checker, plan.users)));
    return await race(plan, {
      what: 'checks',
      connections,
      rolebook,
      peer,
      peerName: theirs.name,
      target: atLeast(ratio),
    });
  } finally {
    await theirs.stop();
  }
}
