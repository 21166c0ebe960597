import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withTimeout } from '#runtime';
import type { FaultOptions } from '../../support/eventstore/appends.js';
import type { ServerNode } from '../../support/eventstore/servers.js';
import type { AppendFault } from '../../support/eventstore/stand-in.js';
import type { Random } from '../../support/random.js';
import { times } from '../../support/times.js';
import { BULK } from '../history.js';
import type { Loader } from '../workload/loader.js';
import type { Cluster } from './cluster.js';
import type { Member } from './member.js';
import { CLEARING, DECIDING_APPEND, LATER_APPEND, PUTTING_ASIDE } from './large-change-steps.js';
import { nextLongChange } from './stored.js';

export interface Fault {
  /** Faults of one target take turns, and those of different targets overlap. */
  target: 'instances' | 'clocks' | 'kafka' | 'store' | 'nodes';
  /** What the log must offer, if that is not the target. */
  needs?: Fault['target'];
  /** Breaks something, and resolves once that is undone. */
  inflict(cluster: Cluster, random: Random, loader: Loader): Promise<unknown>;
}

/** A relay writes no lease while Kafka is away, so this outlasts the slowest start of the broker. */
const NEXT_APPEND_MS = 300_000;

const onInstance = (inflict: (victim: Member, cluster: Cluster, random: Random) => Promise<void>): Fault => ({
  target: 'instances',
  inflict: (cluster, random) => inflict(random.pick(cluster.members), cluster, random),
});

async function restart(victims: Member[], signal: 'SIGKILL' | 'SIGTERM', meanwhile?: () => unknown): Promise<void> {
  await Promise.all(victims.map((victim) => victim.end(signal)));
  await meanwhile?.();
  await Promise.all(victims.map((victim) => victim.start()));
}

async function pause(victim: Member, ms: number): Promise<void> {
  victim.send('SIGSTOP');
  await sleep(ms);
  victim.send('SIGCONT');
}

/** A fault counts only once it has struck. */
const strike = ({ standIn }: Cluster, mode: AppendFault, aim: FaultOptions): Promise<void> =>
  withTimeout(
    new Promise<void>((onSpent) => standIn!.failNextAppend(mode, { ...aim, onSpent })),
    NEXT_APPEND_MS,
    () => new Error(`No instance makes such an append to ${aim.stream} any more.`),
  );

/** Fails one append, or enough in a row to use up an instance's own retries. */
const onAppend = (mode: AppendFault, counts: number[], stream = /^rolebook-/): Fault => ({
  target: 'store',
  inflict: (cluster, random) => strike(cluster, mode, { stream, times: random.pick(counts) }),
});

/** A large append hangs for seconds, so only cuts come several in a row. */
const onLargeChange = (step: FaultOptions): Fault => ({
  target: 'store',
  inflict(cluster, random, loader) {
    const mode = random.pick(['before', 'after', 'hang-before', 'hang-after'] as const);
    const times = mode.startsWith('hang') ? 1 : random.pick([1, 4]);
    return loader.keepLoadingUntil(strike(cluster, mode, { ...step, times }));
  },
});

const writersOf = ({ members }: Cluster, loader: Loader): Member[] => loader.writers.map((index) => members[index]);

/** The append hangs, so the writer dies at just that step: before its answer, or after. */
const killWriterAt = (step: FaultOptions, mode: AppendFault): Fault => ({
  target: 'instances',
  needs: 'store',
  async inflict(cluster, random, loader) {
    await loader.keepLoadingUntil(strike(cluster, mode, step));
    const writers = writersOf(cluster, loader);
    await sleep(random.pick([0, 300]));
    await restart(writers, 'SIGKILL');
  },
});

const onNodes = (
  inflict: (leader: ServerNode, followers: ServerNode[], random: Random, loader: Loader) => Promise<void>,
): Fault => ({
  target: 'nodes',
  async inflict({ servers }, random, loader) {
    const leader = await servers!.leader();
    await inflict(
      leader,
      servers!.nodes.filter((node) => node !== leader),
      random,
      loader,
    );
    await servers!.leader();
  },
});

async function restartNodes(victims: ServerNode[], downMs: number): Promise<void> {
  await Promise.all(victims.map((victim) => victim.kill()));
  await sleep(downMs);
  await Promise.all(victims.map((victim) => victim.start()));
}

const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
/** The log's time stays ahead for as long as a clock was, so more than seconds would last the whole run. */
const AHEAD = [2 * SECOND, 6 * SECOND];
const BEHIND = [-3 * SECOND, -HOUR, -DAY];
/** Far enough to be seen through, and within a token's life. */
const LEAP = 15 * DAY;

/** Each step gives the skews of the two instances, which are drawn by lot. In the end both clocks are right again. */
const onClocks = (stepsOf: (random: Random) => number[][]): Fault => ({
  target: 'clocks',
  async inflict({ members }, random) {
    const [victims, steps] = [random.shuffled(members), stepsOf(random)];
    for (const skews of steps) {
      skews.forEach((skewMs, index) => victims[index].skewClockBy(skewMs));
      await sleep(random.between(2000, 4000) / steps.length);
    }
    for (const victim of victims) victim.skewClockBy(0);
  },
});

export const FAULTS = {
  kill: onInstance((victim) => restart([victim], 'SIGKILL')),
  'kill both': onInstance((_, { members }) => restart(members, 'SIGKILL')),
  terminate: onInstance((victim) => restart([victim], 'SIGTERM')),
  pause: onInstance((victim, _, random) => pause(victim, random.between(200, 3000))),
  'pause the relay past its lease': onInstance(async (victim, cluster, random) =>
    pause((await cluster.relayHolder()) ?? victim, random.between(9000, 11_000)),
  ),
  'delete a read model': onInstance(({ instance: { dataDir } }, { members }) => {
    const users = members.filter(({ instance }) => instance.dataDir === dataDir);
    return restart(users, 'SIGKILL', () => rmSync(join(dataDir, 'read-model'), { recursive: true }));
  }),
  'kill during a load': {
    target: 'instances',
    async inflict(cluster, random, loader) {
      await loader.keepLoadingUntil(once(loader, 'sending'));
      await sleep(random.between(100, 1000));
      await restart(writersOf(cluster, loader), 'SIGKILL');
    },
  },
  'kill the writer of an undecided change': killWriterAt(PUTTING_ASIDE, 'hang-after'),
  'kill the writer of an unfinished change': killWriterAt(LATER_APPEND, 'hang-before'),
  'a clock ahead': onClocks((random) => [[random.pick(AHEAD)]]),
  'a clock leaps': onClocks(() => [[LEAP]]),
  'a clock behind': onClocks((random) => [[random.pick(BEHIND)]]),
  'both clocks jump': onClocks((random) => [
    [random.pick(BEHIND), random.pick(BEHIND)],
    [LEAP, 0],
    ...times(4, () => times(2, () => random.pick([0, LEAP, ...AHEAD, ...BEHIND]))),
  ]),

  'kill Kafka': {
    target: 'kafka',
    async inflict({ kafka }, random) {
      await kafka.kill();
      await sleep(random.between(0, 2000));
      await kafka.start();
    },
  },
  'cut before an append': onAppend('before', [1, 12]),
  'cut after an append': onAppend('after', [1, 12]),
  'hang before an append': onAppend('hang-before', [1, 5]),
  'hang after an append': onAppend('hang-after', [1, 5]),
  'cut after a lease or checkpoint': onAppend('after', [1, 5], /^rolebook_register-/),
  'fail an append to the aside': onLargeChange(PUTTING_ASIDE),
  'fail the deciding append': onLargeChange(DECIDING_APPEND),
  'fail a later append': onLargeChange(LATER_APPEND),
  'fail the clearing of the aside': onLargeChange(CLEARING),
  'drop subscriptions': {
    target: 'store',
    inflict: async ({ standIn }, random) => standIn!.dropSubscriptions(random.pick(['end', 'error'] as const)),
  },
  'store down': {
    target: 'store',
    async inflict({ standIn }, random) {
      await standIn!.goDown();
      await sleep(random.between(500, 4000));
      await standIn!.comeUp();
    },
  },
  'kill the leader': onNodes((leader, _, random) => restartNodes([leader], random.between(500, 4000))),
  'kill the leader as a load is decided': onNodes(async (leader, _, random, loader) => {
    await loader.keepLoadingUntil(withTimeout(nextLongChange(leader.url, BULK), NEXT_APPEND_MS));
    await restartNodes([leader], random.between(500, 4000));
  }),
  'kill a follower': onNodes((_, followers, random) =>
    restartNodes([random.pick(followers)], random.between(500, 4000)),
  ),
  'kill both followers': onNodes((_, followers, random) => restartNodes(followers, random.between(1000, 15_000))),
  'hang the leader past an election': onNodes(async (leader, _, random) => {
    leader.hang();
    await sleep(random.between(5500, 9000));
    leader.wake();
  }),
} satisfies Record<string, Fault>;

export type FaultKind = keyof typeof FAULTS;
