import { checksAfterExpiry, closeChecks } from './checker/coverage.js';
import { largeChanges } from './checker/loads.js';
import { dutiesTakenAlong, LARGE_BYTES } from './checker/progress.js';
import type { Violation } from './checker/violation.js';
import type { Evidence } from './evidence.js';
import { operationCount, outcomeOf } from './history.js';

const EXAMPLES = 3;

function tally(labels: unknown[]): string {
  const counts = new Map<unknown, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const sorted = [...counts].sort(([, a], [, b]) => b - a);
  return `${labels.length}${labels.length > 0 ? ` (${sorted.map(([label, n]) => `${label}: ${n}`).join(', ')})` : ''}`;
}

export function report(evidence: Evidence, violations: Violation[]): string {
  const { writes, reads, counts, checks, shipments, faults, companies, topic } = evidence;
  const attempts = writes.flatMap(({ attempts }) => attempts);
  const retried = writes.filter(({ attempts }) => attempts.slice(0, -1).some(({ outcome }) => outcome === 'unknown'));
  const failures = attempts.filter(({ status }) => status === 503);
  const repeats = topic.length - new Set(topic.map(({ value }) => value.id)).size;
  const close = closeChecks(evidence);
  const loads = writes.filter(({ kind }) => kind === 'load');
  const copierCounts = largeChanges(evidence, LARGE_BYTES).map(
    (change) => new Set(change.flatMap(({ continued }) => continued?.copier ?? [])).size,
  );

  const figures = {
    faults: tally(faults),
    operations: operationCount(evidence),
    writes: tally(writes.map(outcomeOf)),
    'done, by kind': tally(writes.filter((write) => outcomeOf(write) === 'done').map(({ kind }) => kind)),
    'duties taken along': dutiesTakenAlong(evidence),
    'retried when unknown': tally(retried.map(outcomeOf)),
    'write requests': tally(attempts.map(({ status }) => status ?? 'no answer')),
    'of them 503': tally(failures.map(({ outcome }) => outcome)),
    reads: tally(reads.map(({ outcome }) => outcome)),
    checks: tally(
      checks.map(({ outcome, isAllowed }) => (outcome !== 'done' ? outcome : isAllowed ? 'allowed' : 'denied')),
    ),
    'just after revoking': tally(close.map(({ where }) => `on ${where}`)),
    'of them revoked by': tally(close.map(({ revokedBy }) => revokedBy)),
    'after an expiry': checksAfterExpiry(evidence),
    shipments: tally(shipments.map(({ kind, outcome }) => `${kind} ${outcome}`)),
    loads: tally(loads.map(outcomeOf)),
    'load requests': tally(loads.flatMap((load) => load.attempts).map(({ status }) => status ?? 'no answer')),
    'large changes': `${copierCounts.length} (seen to be taken over: ${copierCounts.filter((n) => n > 1).length})`,
    counts: tally(counts.map(({ outcome }) => outcome)),
    events: tally(companies.flatMap(({ company, log }) => log.map(() => company))),
    'Kafka messages': `${topic.length} (repeats: ${repeats})`,
    violations: tally(violations.map(([kind]) => kind)),
  };
  const examples = [...new Set(violations.map(([kind]) => kind))].flatMap((wanted) =>
    violations.filter(([kind]) => kind === wanted).slice(0, EXAMPLES),
  );
  return [
    ...Object.entries(figures).map(([name, value]) => `  ${name.padEnd(22)}${value}`),
    ...examples.map(([kind, detail]) => `    ${kind}: ${detail}`),
  ].join('\n');
}
