import { Wrk } from '../load/wrk.js';
import { startFloor } from '../peers/floor.js';
import { assertStoredOf, creates, endlessCreates, readsById, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, type Findings } from '../report/figure.js';
import { race } from './race.js';

const TERMS = { connections: CONNECTIONS, peerName: 'the floor' };

export async function createsAgainstFloor(plan: Plan): Promise<Findings> {
  const { api } = await startRolebook();
  const [rolebook, peer] = [api, await startFloor(api.token)].map(endlessCreates);
  const figures = await race(plan, { ...TERMS, what: 'creates', rolebook, peer, target: atLeast(0.65) });
  await assertStoredOf(api, rolebook);
  return { figures };
}

export async function readsAgainstFloor(plan: Plan): Promise<Findings> {
  const { api } = await startRolebook();
  const floor = await startFloor(api.token);
  await creates(api).run({ connections: CONNECTIONS, requests: plan.readTemplates });

  const [rolebook, peer] = [api, floor].map((server) => new Wrk(readsById(server, plan.readTemplates)));
  return { figures: await race(plan, { ...TERMS, what: 'GET by id', rolebook, peer, target: atLeast(0.6) }) };
}
