// The checker is pure, and imports nothing from the product: a mistake in a rule must not be made here as well.
import type { CompanyEvidence, Evidence } from '../evidence.js';
import { SOURCE, TARGET } from '../history.js';
import { Clocks } from './clocks.js';
import { checkDecisions } from './decisions.js';
import { checkAside, checkCounts } from './loads.js';
import { checkIds, checkShape } from './log.js';
import { checkProgress, type Minimum } from './progress.js';
import { checkReadModels, checkReads } from './reads.js';
import { Replay } from './replay.js';
import { checkShipments } from './shipments.js';
import { checkNames, checkReferences, checkUsernames } from './stages.js';
import { checkFeed, checkPrivacy, checkTopic } from './topic.js';
import type { Violation, Violations } from './violation.js';
import { checkWrites } from './writes.js';

export function check(evidence: Evidence, minimum: Minimum): Violation[] {
  const byCompany = evidence.companies.flatMap((own) =>
    [...checkCompany(own, evidence)].map(([kind, detail]): Violation => [kind, `${own.company}: ${detail}`]),
  );
  return [...byCompany, ...checkService(evidence), ...checkProgress(evidence, minimum)];
}

function* checkCompany(
  { company, log, readModels, feeds, aside }: CompanyEvidence,
  { writes, reads, counts, checks, shipments, topic, companies, clocks, endedAt }: Evidence,
): Violations {
  const replay = new Replay(log);
  const isOwn = (operation: { company: string }) => operation.company === company;
  const deliveries = topic.filter(({ key }) => key === company).map(({ value }) => value);

  yield* checkShape(log);
  yield* checkIds(log);
  yield* checkAside(aside);
  yield* checkNames(replay);
  yield* checkUsernames(replay);
  yield* checkReferences(replay);
  if (company === TARGET) {
    yield* checkShipments(shipments, new Replay(companies.find((one) => one.company === SOURCE)!.log), replay);
  } else {
    const promotions = shipments.filter(({ kind }) => company === SOURCE && kind === 'promotion');
    yield* checkWrites(writes.filter(isOwn), promotions, replay);
  }
  yield* checkReads(reads.filter(isOwn), replay);
  yield* checkCounts(counts.filter(isOwn), writes, replay);
  yield* checkDecisions(checks.filter(isOwn), writes, replay, new Clocks(log, clocks, endedAt));
  yield* checkReadModels(readModels, replay, endedAt);
  yield* checkTopic(deliveries, log);
  yield* checkPrivacy(deliveries, replay, 'the topic');
  for (const [index, feed] of feeds.entries()) {
    yield* checkFeed(feed, log, `the feed of instance ${index}`);
    yield* checkPrivacy(feed, replay, `the feed of instance ${index}`);
  }
}

function* checkService({ writes, reads, counts, checks, topic, companies, crashes }: Evidence): Violations {
  const requests = [...writes.flatMap(({ attempts }) => attempts), ...reads, ...counts, ...checks];
  for (const { status = 0, instance } of requests) {
    if (status >= 500 && status !== 503) yield ['server error', `${status} from instance ${instance}`];
  }
  for (const { key } of topic) {
    if (!companies.some(({ company }) => company === key)) yield ['message not in the log', `one with the key ${key}`];
  }
  for (const crash of crashes) yield ['crash', crash];
}
