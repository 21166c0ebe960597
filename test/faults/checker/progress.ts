import type { Evidence } from '../evidence.js';
import { operationCount, outcomeOf, WRITE_KINDS } from '../history.js';
import type { Violations } from './violation.js';

export interface Minimum {
  faults: number;
  operations: number;
}

const LEAST_SHARE_DONE = 1 / 3;

/** A service that refuses everything breaks no promise, so a run must also show that it did its work. */
export function* checkProgress(evidence: Evidence, minimum: Minimum): Violations {
  const { writes, reads, faults, companies, instanceCount } = evidence;
  const doneWrites = writes.filter((write) => outcomeOf(write) === 'done');
  const doneReads = reads.filter(({ outcome }) => outcome === 'done');
  const acknowledgements = writes.flatMap(({ attempts }) => attempts).filter(({ outcome }) => outcome === 'done');

  const demands: [what: string, count: number, least: number][] = [
    ['faults', faults.length, minimum.faults],
    ['operations', operationCount(evidence), minimum.operations],
    ['writes done', doneWrites.length, Math.ceil(writes.length * LEAST_SHARE_DONE)],
    ['reads done', doneReads.length, Math.ceil(reads.length * LEAST_SHARE_DONE) || 1],
  ];
  for (const kind of WRITE_KINDS) {
    demands.push([`writes done of the kind ${kind}`, doneWrites.filter((write) => write.kind === kind).length, 1]);
  }
  demands.push(['duties taken along by a commit', dutiesTakenAlong(evidence), 1]);
  for (let index = 0; index < instanceCount; index++) {
    const count = acknowledgements.filter(({ instance }) => instance === index).length;
    demands.push([`writes done by instance ${index}`, count, 1]);
  }
  for (const { company, log, readModels } of companies) {
    demands.push([`events of ${company}`, log.length, 1]);
    demands.push([`read models of ${company}`, readModels.length, instanceCount + 1]);
  }

  for (const [what, count, least] of demands) {
    if (count < least) yield ['too little happened', `${count} ${what}, and ${least} are needed`];
  }
}

export function dutiesTakenAlong({ writes, companies }: Evidence): number {
  const named = writes.filter(({ kind, roleTemplateId }) => kind === 'commit' && roleTemplateId);
  const tokens = new Set(named.map(({ token }) => token));
  const commits = companies.flatMap(({ log }) => log.filter(({ data }) => tokens.has(data.message)));
  return commits.reduce((sum, { data }) => sum + data.dutyCount, 0);
}
