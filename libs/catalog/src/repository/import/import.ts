import { violationFaults } from '../../access/violations.js';
import { countOf, KINDS, OBJECT_TYPES, Refusal, sourceKey, stagesUpTo, type Catalog } from '../../core.js';
import type { CatalogEvent, ObjectType, Versioned } from '../../core.js';
import type { Bundle } from '../bundle/bundle.js';
import type { Circumstances } from '../deploy.js';
import { brokenRules } from '../invariants.js';
import { movesOf, type PendingVersion } from '../pending.js';
import { Comparison, type ImportCommand } from './comparison.js';
import { unsettledAfter } from './drift.js';
import { importEvents } from './import-events.js';
import { approvedDeployment, directDeployment, movesAny, ownStep } from './steps.js';

export interface ImportPlan {
  events: CatalogEvent[];
  /** What stops the import. */
  conflicts: Refusal[];
  /** What would have stopped it, but for `force`. */
  overridden: Refusal[];
  /** What `keepNewer` leaves alone. */
  kept: Versioned[];
  unmanaged: Versioned[];
  settledKeys: string[];
  /** What it puts in force, or will once the awaited commit is approved. */
  due: PendingVersion[];
  awaitedCommitId: number | null;
}

export function acceptedEvents({ events, conflicts }: ImportPlan): CatalogEvent[] {
  if (conflicts.length > 0) throw new Refusal('importConflicts', [countOf(conflicts)], conflicts);
  return events;
}

/** What an import leaves as it is. It takes far less memory than the plan. */
export function leftAloneBy(catalog: Catalog, command: ImportCommand): Pick<ImportPlan, 'kept' | 'unmanaged'> {
  const { bundle, keepNewer } = command;
  if (bundle.formatVersion === 1 && !keepNewer) return { kept: [], unmanaged: [] };
  const { kept, references } = new Comparison(catalog, command);
  return { kept, unmanaged: unmanagedIn(catalog, bundle, references.mentioned) };
}

export function planImport(catalog: Catalog, command: ImportCommand, circumstances: Circumstances): ImportPlan {
  const { bundle, force, keepNewer, prune } = command;
  if (prune && bundle.formatVersion === 1) throw new Refusal('needsFormat2', ['prune']);

  const wanted = command.stage ?? 'deployed';
  const comparison = new Comparison(catalog, command);
  const { references, kept, settledKeys, underFormerKeys, heldSince } = comparison;

  const unmanaged = unmanagedIn(catalog, bundle, references.mentioned);
  const pruning = prune ? unmanaged.map((object) => ownStep(object, null)) : [];
  const steps = [...comparison.steps, ...pruning.filter((step) => movesAny(step, stagesUpTo(wanted)))];

  const older = olderThanLast(catalog, bundle);
  const report = { kept, unmanaged, settledKeys };
  const isGuarded = wanted === 'deployed' && circumstances.needsApproval;
  // It is not done while an earlier run of it awaits approval, whatever has been made on top of that since.
  const awaiting = isGuarded ? comparison.keptPending.map((object) => ownStep(object, object.committed)) : [];
  const isAllKept = keepNewer && steps.length + awaiting.length + references.faults.length === 0;
  if (older && isAllKept)
    return { events: [], conflicts: [], overridden: [], due: [], awaitedCommitId: null, ...report };

  const stages = stagesUpTo(isGuarded ? 'committed' : wanted);
  const deployment = isGuarded
    ? approvedDeployment(catalog, [...steps, ...awaiting], heldSince)
    : directDeployment(wanted === 'deployed' ? steps : []);
  const { due, commit } = deployment;
  const awaitedCommitId = commit && !commit.isApproved ? commit.id : null;
  const stage = awaitedCommitId ? 'committed' : wanted;

  const violations = violationFaults(catalog, movesOf(due), circumstances.now);
  const clashes = older
    ? [older, ...comparison.conflicts.filter(({ code }) => code !== 'entryOlder' && code !== 'mayGiveBack')]
    : comparison.conflicts;
  const forceable = [...clashes, ...violations];
  const changes = { working: steps, committed: stages.includes('committed') ? steps : [], deployed: due };
  const broken = [...references.faults, ...brokenRules(catalog, changes)];

  const different = [...kept, ...underFormerKeys, ...(prune && stage === 'deployed' ? [] : unmanaged)];
  const unsettled = unsettledAfter(catalog, bundle, different);
  const outcome = { ...comparison, steps, unsettled, stage, deployment, createsViolations: violations.length > 0 };
  return {
    events: importEvents(catalog, bundle, stages, outcome),
    conflicts: force ? broken : [...forceable, ...broken],
    overridden: force ? forceable : [],
    due,
    awaitedCommitId,
    ...report,
  };
}

/** What has only reached the working copies does not count: it may yet be discarded. */
function olderThanLast(catalog: Catalog, { source, commitId }: Bundle): Refusal | undefined {
  const last = source ? catalog.lastImport(sourceKey(source), 'committed')?.commitId : undefined;
  return last !== undefined && commitId && commitId < last ? new Refusal('bundleOlder', [commitId, last]) : undefined;
}

/** What the target has and the source as a whole lacks. What a bundle merely leaves out is never among it. */
function unmanagedIn(catalog: Catalog, bundle: Bundle, mentioned: Record<ObjectType, Set<number>>): Versioned[] {
  if (bundle.formatVersion === 1) return [];

  return OBJECT_TYPES.filter((type) => bundle[KINDS[type].list]).flatMap((type) => {
    const ids = bundle.partial ? lackedIds(catalog, type, bundle.partial.lacks ?? []) : catalog.liveIds(type);
    const objects = ids.filter((id) => !mentioned[type].has(id)).map((id) => catalog.object(type, id)!);
    return objects.filter(({ working, committed, deployed }) => working ?? committed ?? deployed);
  });
}

/** That the source lacks one of an object's former keys says nothing of its present one. */
function lackedIds(catalog: Catalog, type: ObjectType, keys: string[]): number[] {
  const ids = [...new Set(keys.map((key) => key.toLowerCase()))].flatMap((key) => {
    const [object] = catalog.keyed(type, key);
    return object?.key === key ? [object.id] : [];
  });
  return ids.sort((a, b) => a - b);
}
