import type { KafkaBroker } from '../support/kafka/broker.js';
import { EXECUTABLE } from '../support/processes.js';
import type { Minimum } from './checker/progress.js';
import { Cluster, COMPANIES, type LogKind } from './cluster/cluster.js';
import { gather } from './cluster/gather.js';
import { inflictFaults, type FaultPlan } from './cluster/schedule.js';
import type { Evidence } from './evidence.js';
import { Workload } from './workload/workload.js';

export interface Plan extends FaultPlan, Minimum {
  log: LogKind;
  executable?: string;
}

/** The clients go on until the faults are over and the minimum of operations, and of checked revocations, is reached. */
export async function runUnderFaults(plan: Plan, kafka: KafkaBroker): Promise<Evidence> {
  const cluster = new Cluster(plan.log, kafka, plan.executable ?? EXECUTABLE);
  try {
    await cluster.start();
    const { members } = cluster;
    const apis = members.map(({ instance }) => instance.api);
    const workload = new Workload(plan.seed, apis, COMPANIES);

    const progress = () => workload.progressTowards(plan.operations);
    let isOver = false;
    const [faults] = await Promise.all([
      inflictFaults(cluster, plan, progress).finally(() => (isOver = true)),
      workload.runUntil(() => isOver),
    ]);

    // Only an instance that has crashed is down now.
    await cluster.startMembers();
    await workload.proveRecovery();
    const stored = await gather(cluster);
    const crashes = members.flatMap((member) => member.crashes);
    return { ...workload.history, ...stored, faults, crashes, instanceCount: members.length };
  } finally {
    await cluster.stop();
  }
}
