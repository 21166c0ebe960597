import { inTurns } from '../load/rounds.js';
import type { Wrk } from '../load/wrk.js';
import type { Plan } from '../plan.js';
import type { Figure, Target } from '../report/figure.js';

export interface Race {
  what: string;
  connections: number;
  rolebook: Wrk;
  peer: Wrk;
  peerName: string;
  target?: Target;
}

/** Rolebook's requests a second beside a peer's, in alternating rounds after a warm-up of both. */
export async function race(
  plan: Plan,
  { what, connections, rolebook, peer, peerName, target }: Race,
): Promise<Figure[]> {
  await inTurns(1, [peer, rolebook], { connections, seconds: plan.warmUpSeconds });
  const rounds = await inTurns(plan.rounds, [peer, rolebook], { connections, seconds: plan.roundSeconds });
  const [baseline, samples] = rounds.map((outcomes) => outcomes.map(({ perSecond }) => perSecond));

  const title = `${what}, ${connections} connections`;
  return [
    { what: `${title}: ${peerName}`, unit: '/s', samples: baseline },
    { what: `${title}: Rolebook, beside ${peerName}`, unit: '/s', samples, baseline, target },
  ];
}
