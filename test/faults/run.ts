import type { KafkaBroker } from '../support/kafka/broker.js';
import { EXECUTABLE } from '../support/processes.js';
import type { Minimum } from './checker/progress.js';
import { Cluster, type LogKind } from './cluster/cluster.js';
import { gather, tornCompanies } from './cluster/gather.js';
import { inflictFaults, type FaultPlan } from './cluster/schedule.js';
import type { Evidence } from './evidence.js';
import { trueTime } from './history.js';
import { Workload } from './workload/workload.js';

export interface Plan extends FaultPlan, Minimum {
  log: LogKind;
  executable?: string;
  /** Saves seconds, but the checker will find that too little happened. */
  omitsLoads?: boolean;
}

/** The clients go on until the faults are over and the minimum of operations, and of checked revocations, is reached. */
export async function runUnderFaults(plan: Plan, kafka: KafkaBroker): Promise<Evidence> {
  const cluster = new Cluster(plan.log, kafka, plan.executable ?? EXECUTABLE);
  try {
    await cluster.start();
    const { members } = cluster;
    const workload = new Workload(
      plan.seed,
      members.map(({ instance }) => instance),
      !plan.omitsLoads,
    );

    const progress = () => workload.progressTowards(plan.operations);
    let isOver = false;
    const [faults] = await Promise.all([
      inflictFaults(cluster, workload.loader, plan, progress).finally(() => (isOver = true)),
      workload.runUntil(() => isOver),
    ]);

    // Only an instance that has crashed is down now.
    await cluster.startMembers();
    // Before any further write, which would finish a change that had been left.
    const torn = await tornCompanies(cluster);
    await workload.proveRecovery(torn);
    const endedAt = trueTime();
    const stored = await gather(cluster, torn);
    const crashes = members.flatMap((member) => member.crashes);
    const clocks = members.flatMap(({ skews }, instance) => skews.map((span) => ({ ...span, instance })));
    return { ...workload.history, ...stored, faults, crashes, clocks, endedAt, instanceCount: members.length };
  } finally {
    await cluster.stop();
  }
}
