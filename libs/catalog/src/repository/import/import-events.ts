import { checked, sourceKey, type Catalog, type CatalogEvent, type EventData, type Stage } from '../../core.js';
import type { Bundle } from '../bundle/bundle.js';
import { commitRecorded, inSafeOrder } from '../commit.js';
import { deploymentEvents } from '../deploy.js';
import type { Comparison } from './comparison.js';
import { provenanceOf } from './provenance.js';
import { moves, movesAny, stepEvents, type ImportDeployment } from './steps.js';

/** Keeps an event well within its limit. */
const IDS_PER_EVENT = 10_000;

type Outcome = Pick<Comparison, 'steps' | 'merges' | 'tombstones' | 'nextIds'> &
  Pick<EventData['BundleImported'], 'unsettled'> & {
    stage: Stage;
    deployment: ImportDeployment;
    createsViolations: boolean;
  };

/** The steps move `stages`. Where the deployment is of a commit, that follows them if it is approved. */
export function importEvents(catalog: Catalog, bundle: Bundle, stages: Stage[], outcome: Outcome): CatalogEvent[] {
  const { unsettled, stage } = outcome;
  const { due, commit } = outcome.deployment;
  const steps = outcome.steps.filter((step) => movesAny(step, stages));
  const createsViolations = outcome.createsViolations && stage === 'deployed';
  const deploying = commit?.isApproved ? deploymentEvents(due, commit.id, createsViolations) : [];
  const source = bundle.source ? { logId: bundle.source.logId, company: bundle.source.company } : null;
  const sourceCommitId = bundle.commitId ?? null;
  const origin = source && sourceCommitId !== null ? { ...source, commitId: sourceCommitId } : null;
  const fallback = `Import of ${origin ? `commit ${origin.commitId} from ${origin.company}` : 'a bundle'}`;
  const message = checked.message(bundle.message || fallback);

  const commitId = catalog.counters.lastCommitId + 1;
  const notes = [...lineageEvents(outcome, commitId), ...tombstoneEvents(outcome, commitId)];
  const isNewOrigin = origin !== null && catalog.lastImport(sourceKey(origin), stage)?.commitId !== origin.commitId;
  if (steps.length + notes.length + deploying.length === 0 && !isNewOrigin) return [];

  const committing = stages.includes('committed') ? steps.filter((step) => moves(step, 'committed')) : [];
  const committed = committing.map(({ object }) => object);
  const commits = committed.length + notes.length > 0;
  const { formatVersion } = bundle;
  const closing = {
    ...{ source, sourceCommitId, commitId: commits ? commitId : null, formatVersion, stage },
    ...(origin && unsettled && { unsettled }),
    ...(commit && !commit.isApproved && { awaitedCommitId: commit.id }),
    ...(createsViolations && { createsViolations }),
  };
  return [
    ...inSafeOrder(steps).flatMap((step) => stepEvents(step, stages, commitId)),
    ...notes,
    ...(commits ? [commitRecorded(commitId, committed, { message, source: origin })] : []),
    ...deploying,
    { type: 'BundleImported', data: closing },
  ];
}

/** Objects that last changed in one commit share a lineage, and so an event. */
function lineageEvents({ merges }: Outcome, commitId: number): CatalogEvent[] {
  const open = new Map<string, EventData['LineageRecorded']>();
  const events: CatalogEvent[] = [];
  for (const { object, lineage } of merges) {
    const group = [object.type, ...lineage].join();
    let data = open.get(group);
    if (!data || data.objectIds.length === IDS_PER_EVENT) {
      open.set(group, (data = { objectType: object.type, objectIds: [], commitId, lineage }));
      events.push({ type: 'LineageRecorded', data });
    }
    data.objectIds.push(object.id);
  }
  return events;
}

/** They take their ids last, so that the live objects get the same ones with or without them. */
function tombstoneEvents({ tombstones, nextIds }: Outcome, commitId: number): CatalogEvent[] {
  const ids = { ...nextIds };
  return tombstones.map((entry) => {
    const { type: objectType, name, key, lineage, formerKeys } = entry;
    const provenance = { lineage: lineage!, ...provenanceOf(entry, undefined, formerKeys) };
    const data = { objectType, objectId: ids[objectType]++, name, key: key!, commitId, ...provenance };
    return { type: 'TombstoneRecorded', data };
  });
}
