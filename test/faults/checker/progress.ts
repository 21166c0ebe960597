import type { Evidence } from '../evidence.js';
import { operationCount, outcomeOf, REVOKING_KINDS, WRITE_KINDS } from '../history.js';
import { checksAfterExpiry, closeChecks } from './coverage.js';
import { largeChanges } from './loads.js';
import type { Violations } from './violation.js';

export interface Minimum {
  faults: number;
  operations: number;
  /** What one change must exceed, if not `LARGE_BYTES`. */
  changeBytes?: number;
}

/** More than two appends to EventStoreDB can hold. */
export const LARGE_BYTES = 2 * 2 ** 20;

const LEAST_SHARE_DONE = 1 / 3;
const OPERATIONS_PER_DECISION = 100;
const OPERATIONS_PER_CLOSE_CHECK = 200;

type Demand = [what: string, count: number, least: number];

/** A service that refuses everything breaks no promise, so a run must also show that it did its work. */
export function* checkProgress(evidence: Evidence, minimum: Minimum): Violations {
  const { writes, reads, faults, companies, instanceCount } = evidence;
  const doneWrites = writes.filter((write) => outcomeOf(write) === 'done');
  const doneReads = reads.filter(({ outcome }) => outcome === 'done');
  const acknowledgements = writes.flatMap(({ attempts }) => attempts).filter(({ outcome }) => outcome === 'done');

  const demands: Demand[] = [
    ['faults', faults.length, minimum.faults],
    ['operations', operationCount(evidence), minimum.operations],
    ['writes done', doneWrites.length, Math.ceil(writes.length * LEAST_SHARE_DONE)],
    ['reads done', doneReads.length, Math.ceil(reads.length * LEAST_SHARE_DONE) || 1],
    ['large changes in the log', largeChanges(evidence, minimum.changeBytes ?? LARGE_BYTES).length, 1],
    ['counts that saw a load', evidence.counts.filter(({ seen }) => seen).length, 1],
    ...demandsOfChecks(evidence, minimum),
  ];
  for (const kind of WRITE_KINDS) {
    demands.push([`writes done of the kind ${kind}`, doneWrites.filter((write) => write.kind === kind).length, 1]);
  }
  for (const kind of ['promotion', 'import']) {
    const done = evidence.shipments.filter((one) => one.kind === kind && one.outcome === 'done');
    demands.push([`${kind}s done`, done.length, 1]);
  }
  demands.push(['duties taken along by a commit', dutiesTakenAlong(evidence), 1]);
  for (let index = 0; index < instanceCount; index++) {
    const count = acknowledgements.filter(({ instance }) => instance === index).length;
    demands.push([`writes done by instance ${index}`, count, 1]);
  }
  for (const { company, log, readModels, feeds } of companies) {
    demands.push([`events of ${company}`, log.length, 1]);
    demands.push([`read models of ${company}`, readModels.length, instanceCount + 1]);
    demands.push([`feeds of ${company}`, feeds.length, instanceCount]);
  }

  for (const [what, count, least] of demands) {
    if (count < least) yield ['too little happened', `${count} ${what}, and ${least} are needed`];
  }
}

function* demandsOfChecks(evidence: Evidence, { operations }: Minimum): Generator<Demand> {
  const done = evidence.checks.filter(({ outcome }) => outcome === 'done');
  const onePer = (many: number) => Math.ceil(operations / many) || 1;
  yield ['checks done', done.length, Math.ceil(evidence.checks.length * LEAST_SHARE_DONE)];
  yield ['allows', done.filter(({ isAllowed }) => isAllowed).length, onePer(OPERATIONS_PER_DECISION)];
  yield ['denials', done.filter(({ isAllowed }) => !isAllowed).length, onePer(OPERATIONS_PER_DECISION)];
  for (let index = 0; index < evidence.instanceCount; index++) {
    for (const isStated of [true, false]) {
      const count = done.filter(
        ({ instance, statesPosition }) => instance === index && statesPosition === isStated,
      ).length;
      yield [`checks on instance ${index} ${isStated ? 'with' : 'without'} Rolebook-Min-Position`, count, 1];
    }
  }

  yield ['checks after an expiry', checksAfterExpiry(evidence), 1];

  const close = closeChecks(evidence);
  for (const place of ['the same instance', 'another instance'] as const) {
    const count = close.filter(({ where }) => where === place).length;
    yield [`checks just after a revocation on ${place}`, count, onePer(OPERATIONS_PER_CLOSE_CHECK)];
  }
  for (const kind of REVOKING_KINDS) {
    yield [`checks just after a revocation by ${kind}`, close.filter(({ revokedBy }) => revokedBy === kind).length, 1];
  }
}

export function dutiesTakenAlong({ writes, companies }: Evidence): number {
  const named = writes.filter(({ kind, roleTemplateId }) => kind === 'commit' && roleTemplateId);
  const tokens = new Set(named.map(({ token }) => token));
  const commits = companies.flatMap(({ log }) => log.filter(({ data }) => tokens.has(data.message)));
  return commits.reduce((sum, { data }) => sum + data.dutyCount, 0);
}
