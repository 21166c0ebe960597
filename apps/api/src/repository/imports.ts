import { v7 as timeOrderedUuid } from 'uuid';
import { acceptedEvents, eventsOfType, hasUsers, leftAloneBy, movesOf, planImport, STAGES } from '#catalog';
import type { CatalogEvent, PendingVersion } from '#catalog';
import type { ObjectImportReport } from '#contract';
import { oneOf } from '#rambase';
import { impactOf, type StoredCatalog } from '#read-model';
import { assertMemoryFor } from '#runtime';
import { Answer, type Call } from '../http/index.js';
import type { ImportRequest } from './bundle.dto.js';
import { reportOf, type Planned } from './import-report.js';

/** What planning takes for each entry before it asks the read model anything, and so before the heap is next checked. */
const PLAN_BYTES_PER_ENTRY = 2000;

const NOT_KEPT = { noImpactBecause: 'This repeats an earlier request, whose impact is not kept' };

/** Plans an import, writes it unless it is a dry run, and reports on it. */
export function importBundle(
  call: Call,
  { dryRun, ...input }: ImportRequest,
): Promise<Answer<{ import: ObjectImportReport }>> {
  const { roleTemplates, duties, modules } = input.bundle;
  const entryCount = roleTemplates.length + (duties?.length ?? 0) + (modules?.length ?? 0);
  assertMemoryFor(PLAN_BYTES_PER_ENTRY * entryCount);

  const stage = typeof input.stage === 'string' ? oneOf('stage', input.stage, STAGES) : undefined;
  const command = { ...input, stage, newKey: () => timeOrderedUuid() };
  const planned = (catalog: StoredCatalog, now: string): Planned => {
    const plan = planImport(catalog, command, { now, needsApproval: call.needsApproval(catalog) });
    return { ...plan, impact: impactFor(call, catalog, plan.due, now) };
  };

  if (dryRun) {
    return call.readCaughtUp((catalog, now) => {
      const plan = planned(catalog, now);
      const report = reportOf(call, catalog, plan, catalog.counters.position);
      const settledKeys = input.bundle.partial ? plan.settledKeys : undefined;
      return new Answer(200, { import: { commitId: null, ...report, settledKeys } });
    });
  }

  call.require(...call.operation.needs!);
  let plan: Planned | undefined;
  // A repeat decided nothing, and tells what is kept and unmanaged now.
  const repeated = (catalog: StoredCatalog, events: CatalogEvent[], awaitedId?: number): Planned => ({
    ...{ events, conflicts: [], overridden: [], settledKeys: [], due: [] },
    impact: hasUsers(catalog) ? NOT_KEPT : impactFor(call, catalog, [], ''),
    ...leftAloneBy(catalog, command),
    awaitedCommitId: eventsOfType(events, 'BundleImported')[0]?.awaitedCommitId ?? awaitedId ?? null,
  });
  return call.write(
    (catalog, now) => acceptedEvents((plan = planned(catalog, now))),
    (catalog, events, _, awaitedId) => {
      const commitId = eventsOfType(events, 'CommitRecorded')[0]?.commitId ?? null;
      const position = events[0] ? events[0].sequence - 1 : catalog.counters.position;
      const report = reportOf(call, catalog, plan ?? repeated(catalog, events, awaitedId), position);
      return new Answer(201, { import: { commitId, ...report } });
    },
    // A promotion with nothing to ship sends an empty part, which a pipeline may do every few minutes.
    { answerId: () => plan!.awaitedCommitId ?? undefined, isFinal: entryCount === 0 && !input.prune },
  );
}

const impactFor = (call: Call, catalog: StoredCatalog, due: PendingVersion[], now: string): Planned['impact'] =>
  call.seesPeople ? { impact: impactOf(catalog, movesOf(due), now) } : {};
