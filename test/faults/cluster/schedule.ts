import { setTimeout as sleep } from 'node:timers/promises';
import { times } from '../../support/times.js';
import { Random, weighted } from '../../support/random.js';
import type { Loader } from '../workload/loader.js';
import type { Cluster, LogKind } from './cluster.js';
import { FAULTS, type Fault, type FaultKind } from './faults.js';

const CALM_MS = [500, 2500] as const;
const TARGETS: Record<LogKind, Fault['target'][]> = {
  embedded: ['instances', 'clocks', 'kafka'],
  eventstore: ['instances', 'clocks', 'kafka', 'store'],
  'three-nodes': ['instances', 'clocks', 'kafka', 'nodes'],
};

export interface FaultPlan {
  seed: number;
  deck: FaultKind[];
  faults: number;
  /** After this the run ends with what it has, and the checker reports that it was too little. */
  timeLimitMs: number;
}

/** Every fault that the log can have, the commonest more than once. */
export function fullDeck(log: LogKind): FaultKind[] {
  const kinds = Object.keys(FAULTS) as FaultKind[];
  const extra = weighted<FaultKind>({ kill: 2, pause: 2, 'kill the leader': 1, 'hang the leader past an election': 2 });
  const isPossible = ({ target, needs = target }: Fault) => TARGETS[log].includes(needs);
  return [...kinds, ...extra].filter((kind) => isPossible(FAULTS[kind]));
}

/** Whole decks, each shuffled anew, so that no kind is left out by chance. */
function schedule({ seed, deck, faults }: FaultPlan): FaultKind[] {
  const random = new Random(`${seed}/schedule`);
  const decks = times(Math.ceil(faults / deck.length), () => random.shuffled(deck));
  return decks.flat().slice(0, faults);
}

/**
 * Spreads the faults over the workload, whose `progress` goes from 0 to 1, so that a slow machine has no fewer
 * operations between them. Resolves once the workload has got there and the last fault is undone.
 */
export async function inflictFaults(
  cluster: Cluster,
  loader: Loader,
  plan: FaultPlan,
  progress: () => number,
): Promise<FaultKind[]> {
  const kinds = schedule(plan);
  const underWay = new Map<string, Promise<unknown>>();
  const inflicted: FaultKind[] = [];
  const failures: Error[] = [];
  const deadline = Date.now() + plan.timeLimitMs;
  // With an instance down for good, the workload would never get to its end.
  const hasCrashed = () => cluster.members.some(({ crashes }) => crashes.length > 0);
  const mustEnd = () => failures.length > 0 || hasCrashed() || Date.now() > deadline;
  const reach = async (share: number) => {
    while (progress() < share && !mustEnd()) await sleep(50);
  };

  for (const [index, kind] of kinds.entries()) {
    const { target, inflict }: Fault = FAULTS[kind];
    const random = new Random(`${plan.seed}/fault ${index}`);
    // The others come on the heels of the fault before, to overlap with it or with the recovery from it.
    if (random.chance(0.5)) await reach((index + 1) / (kinds.length + 1));
    await underWay.get(target);
    await sleep(random.between(...CALM_MS));
    if (mustEnd()) break;

    const noteFailure = (cause: unknown) => failures.push(new Error(`Fault ${index + 1}, ${kind}, failed.`, { cause }));
    underWay.set(target, inflict(cluster, random, loader).catch(noteFailure));
    inflicted.push(kind);
  }
  await Promise.all(underWay.values());
  await reach(1);

  // The first, since whatever it left broken may have caused the rest.
  if (failures.length > 0) throw failures[0];
  return inflicted;
}
