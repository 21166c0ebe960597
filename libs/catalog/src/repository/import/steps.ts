import { eventAbout, perType, sameVersion, type AnyVersion, type Catalog, type CatalogEvent } from '../../core.js';
import type { Importing, Stage, Versioned } from '../../core.js';
import { isApproved, isOvertaken } from '../approval.js';
import { pendingAsOf, type PendingVersion } from '../pending.js';
import { moveWorkingCopy } from '../working-copy.js';

/** What an import does to one object: it brings every stage, as far as the import goes, to one version. */
export interface Step extends PendingVersion {
  /** The import creates the object, which is blank until then. */
  isNew?: boolean;
  /** Absent where the version is the target's own: one that is taken along, pruned, or imported earlier. */
  importing?: Importing;
}

export function ownStep(object: Versioned, version: AnyVersion | null): Step {
  return { object, name: version?.name ?? object.name, version };
}

export const moves = ({ object, version, importing }: Step, stage: Stage): boolean =>
  importing !== undefined || !sameVersion(object[stage], version);

export const movesAny = (step: Step, stages: Stage[]): boolean => stages.some((stage) => moves(step, stage));

/** The working copy's move, `RoleTemplateImported`, `DutyImported` or `ModuleImported`, then the later stages. */
export function stepEvents(step: Step, stages: Stage[], newCommitId: number): CatalogEvent[] {
  const { object, isNew, name, version, importing } = step;
  const isDue = (stage: Stage): boolean => stages.includes(stage) && moves(step, stage);
  const staging = { name, commitId: isDue('committed') ? newCommitId : object.committedIn, version };

  const events = moveWorkingCopy(object, version, 'import');

  // A definition that is new by name alone has no more to tell, and a thousand must still fit in one append.
  const isToldByCreation = isNew && importing!.isByName && !importing!.authors;
  if (importing && !isToldByCreation) events.push(eventAbout(object, 'Imported', importing));
  if (isDue('committed')) events.push(eventAbout(object, 'Committed', staging));
  if (isDue('deployed')) events.push(eventAbout(object, 'Deployed', staging));
  return events;
}

/** What an import puts in force, at once or when it is run again after an approval. */
export interface ImportDeployment {
  due: PendingVersion[];
  /** Where approvals are needed, an import deploys a whole commit of the target's, and never a part of its own choosing. */
  commit?: { id: number; isApproved: boolean };
}

export const directDeployment = (steps: Step[]): ImportDeployment => ({
  due: steps.filter(({ object, version }) => !sameVersion(object.deployed, version)),
});

/** `heldSince` is the first commit that has all that the import finds committed already. */
export function approvedDeployment(catalog: Catalog, steps: Step[], heldSince: number): ImportDeployment {
  const { due } = directDeployment(steps);
  const { lastCommitId } = catalog.counters;
  if (steps.some((step) => moves(step, 'committed'))) {
    const stepped = perType((type) => new Set(steps.flatMap(({ object }) => (object.type === type ? object.id : []))));
    const pending = pendingAsOf(catalog, lastCommitId).filter(({ object }) => !stepped[object.type].has(object.id));
    const id = lastCommitId + 1;
    if (due.length > 0) return { due: [...pending, ...due], commit: { id, isApproved: false } };
    // It only returns to what is in force. It is deployed at once, so that no earlier approved commit still can be.
    if (pending.length === 0) return { due, commit: { id, isApproved: true } };
  }
  if (due.length === 0) return { due };

  const holding = steps.reduce((last, { object }) => Math.max(last, object.committedIn), heldSince);
  // An overtaken commit cannot be approved, so the newest is awaited instead.
  const first = isOvertaken(catalog, holding) ? lastCommitId : holding;
  const awaited = pendingAsOf(catalog, first);
  for (const id of [first, ...catalog.approvedCommitIds(first, lastCommitId)]) {
    const approved = id === first ? awaited : pendingAsOf(catalog, id);
    if (isApproved(catalog, id, approved)) return { due: approved, commit: { id, isApproved: true } };
  }
  return { due: awaited, commit: { id: first, isApproved: false } };
}
