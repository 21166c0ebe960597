import { promote, type RolebookError } from '#client';
import { isAncestor } from './ancestry.js';
import { changedAgain, differingReports, missing, olderEntries, takenBack } from './checks.js';
import type { Company } from './company.js';
import type { Run } from './run.js';
import { Shipment } from './shipment.js';

/** A random promotion. One that is refused is often tried again with more insistence, or conflicts would pile up. */
export async function promoteAtRandom(run: Run, source: Company, target: Company) {
  const { random } = run;
  if (source.lastCommitId === 0) return;

  const options = {
    commitId: Math.max(1, source.lastCommitId - (random.chance(0.2) ? random.between(1, 4) : 0)),
    ...(random.chance(0.2) && { stage: random.pick(['working', 'committed'] as const) }),
    ...(random.chance(0.15) && { prune: true }),
  };
  const attempts = [
    ...(random.chance(0.9) ? [{}] : []),
    ...(random.chance(0.6) ? [{ keepNewer: true }] : []),
    ...(random.chance(0.6)
      ? [
          { force: true, keepNewer: random.chance(0.3) },
          { force: true, prune: true },
        ]
      : []),
  ];
  for (const flags of attempts) {
    if (await ship(run, new Shipment(source, target, { ...options, ...flags }))) return;
  }
}

/** Gives whether it went through. */
async function ship(run: Run, shipment: Shipment) {
  const { source, target, options } = shipment;
  run.note(`${source.name} → ${target.name} ${JSON.stringify(options)}`);
  if (run.random.chance(0.25)) await compareDryRuns(run, shipment);

  const report = await attempt(run, shipment);
  await run.observe(target, (events) => {
    if (!report) return;
    // An older bundle of which nothing is wanted is passed over, and teaches nothing.
    if (events.length > 0 || !options.keepNewer) shipment.learn(report);
  });
  if (!options.force) run.check('forward', takenBack(shipment));
  if (olderEntries(shipment).length > 0) run.meet(`an ancestor ${fateOf(report, options)}`);
  if (!report) return false;

  await run.observe(source);
  run.check('complete', missing(shipment, report));
  for (const label of casesIn(shipment, report)) run.meet(label);

  if (run.random.chance(0.5)) {
    const again = await attempt(run, shipment);
    const events = [...(await run.observe(target, () => {})), ...(await run.observe(source))];
    run.check('repeatable', changedAgain(again, events));
    if (report.objectChanges.length > 0) run.meet('a promotion repeated');
  }
  return true;
}

async function attempt(run: Run, { source, target, options }: Shipment) {
  // The source may refuse to record an old commit whose names clash with what it has since imported.
  const recordDeployment = (commitId) =>
    source.client.recordDeployment(commitId).catch((error) => noteRefusal(run, error));
  const exportExcerpt = (query) => source.client.exportExcerpt(query);
  const impact = (commitId) => source.client.impact(commitId);
  return promote({ exportExcerpt, impact, recordDeployment }, target.client, options).catch((error) =>
    noteRefusal(run, error),
  );
}

function noteRefusal(run: Run, error: RolebookError): undefined {
  if (error.status !== 409 && error.status !== 403) throw error;
  run.note(`  refused: ${[error, ...error.body!.innerErrors].map(({ message }) => message.slice(0, 60)).join(' | ')}`);
}

async function compareDryRuns(run: Run, { source, target, options: { commitId, ...flags } }: Shipment) {
  const dry = { ...flags, dryRun: true };
  const promoted = await promote(source.client, target.client, { commitId, ...dry });
  const whole = await target.client.importObjects(await source.client.exportObjects(commitId), dry);
  run.check('faithful', differingReports(promoted, whole));
  if (whole.changes.length > 0) run.meet('dry runs compared');
}

const fateOf = (report, { force }) => (!report ? 'refused' : force ? 'forced' : 'kept');

function* casesIn(shipment: Shipment, { objectChanges, unmanaged }) {
  const { source, target, options } = shipment;
  if (unmanaged.length > 0) yield options.prune ? 'a prune' : 'something unmanaged';
  if (objectChanges.length === 0) return;

  yield `direction ${source.name} → ${target.name}`;
  if (options.stage) yield 'a promotion that stops at an earlier stage';
  if (source.isRestored) yield 'a promotion from a restored backup';
  if (target.isRestored) yield 'a promotion to a restored backup';
  for (const { entry, item, before, isEntry } of shipment.pairs()) {
    if (!before) continue;
    if (before.key !== item!.key) yield 'a key adopted';
    const isApplied = !isEntry(before.working) && isEntry(item!.working);
    if (isApplied && !options.force && isAncestor(before.ancestry, entry.ancestry)) yield 'a descendant applied';
  }
}
