import type { Generator, Outcome } from '../load/generator.js';
import { inTurns } from '../load/rounds.js';
import type { Plan } from '../plan.js';
import { median, type Findings, type Target } from '../report/figure.js';

export interface Race {
  what: string;
  connections: number;
  rolebook: Generator;
  peer: Generator;
  peerName: string;
  target?: Target;
}

/** Rolebook's requests a second beside a peer's, in alternating rounds after a warm-up of both. */
export async function race(
  plan: Plan,
  { what, connections, rolebook, peer, peerName, target }: Race,
): Promise<Findings> {
  await inTurns(1, [peer, rolebook], { connections, seconds: plan.warmUpSeconds });
  const [theirs, ours] = await inTurns(plan.rounds, [peer, rolebook], { connections, seconds: plan.roundSeconds });

  const title = `${what}, ${connections} connections`;
  return {
    figures: [
      { what: `${title}: ${peerName}`, unit: '/s', samples: rates(theirs) },
      {
        what: `${title}: Rolebook, beside ${peerName}`,
        unit: '/s',
        samples: rates(ours),
        baseline: rates(theirs),
        target,
      },
    ],
    notes: [
      `${title}: the load generator took ${share(theirs)} of a core for ${peerName}, ${share(ours)} for Rolebook.`,
    ],
  };
}

const rates = (outcomes: Outcome[]) => outcomes.map(({ perSecond }) => perSecond);

const share = (outcomes: Outcome[]) =>
  `${Math.round(median(outcomes.map(({ generatorShare }) => generatorShare)) * 100)}%`;
