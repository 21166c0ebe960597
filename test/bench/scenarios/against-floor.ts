import { startFloor } from '../peers/floor.js';
import { assertStored, creates, readsById, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, type Findings } from '../report/figure.js';
import { race } from './race.js';

const TERMS = { connections: CONNECTIONS, peerName: 'the floor', target: atLeast(0.5) };

export async function createsAgainstFloor(plan: Plan): Promise<Findings> {
  const { api } = await startRolebook();
  const floor = await startFloor(api.token);

  const rolebook = creates(api);
  const findings = await race(plan, { ...TERMS, what: 'creates', rolebook, peer: creates(floor) });
  await assertStored(api, rolebook.sent);
  return findings;
}

export async function readsAgainstFloor(plan: Plan): Promise<Findings> {
  const { api } = await startRolebook();
  const floor = await startFloor(api.token);
  await creates(api).run({ connections: CONNECTIONS, requests: plan.readTemplates });

  const [rolebook, peer] = [api, floor].map((server) => readsById(server, plan.readTemplates));
  return race(plan, { ...TERMS, what: 'GET by id', rolebook, peer });
}
