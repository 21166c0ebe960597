import type { ObjectId, Stage, Versioned } from '../../catalog.js';
import type { CatalogEvent, Importing } from '../../events.js';
import { eventAbout } from '../../object-events.js';
import { sameVersion, type AnyVersion } from '../../version.js';
import { moveWorkingCopy } from '../working-copy.js';

/** What an import does to one object: it brings every stage, as far as the import goes, to one version. */
export interface Step {
  object: ObjectId;
  /** Absent for a new object. */
  before: Versioned | undefined;
  name: string;
  version: AnyVersion | null;
  /** Absent where the version is the target's own: one that is taken along, pruned, or imported earlier. */
  importing?: Importing;
}

export function ownStep(before: Versioned, version: AnyVersion | null): Step {
  return { object: before, before, name: version?.name ?? before.name, version };
}

export const moves = ({ before, version, importing }: Step, stage: Stage): boolean =>
  importing !== undefined || !sameVersion(before![stage], version);

export const movesAny = (step: Step, stages: Stage[]): boolean => stages.some((stage) => moves(step, stage));

export function stepEvents(step: Step, stages: Stage[], newCommitId: number): CatalogEvent[] {
  const { object, before, name, version, importing } = step;
  const isDue = (stage: Stage): boolean => stages.includes(stage) && moves(step, stage);
  const staging = { name, commitId: isDue('committed') ? newCommitId : (before?.committedIn ?? 0), version };

  const events = before
    ? moveWorkingCopy(before, version, 'import')
    : [eventAbout(object, 'Created', { ...version!, key: importing!.key, scope: 'GLOBAL', reason: 'import' })];
  // A definition that is new by name alone has no more to tell, and a thousand must still fit in one append.
  const isToldByCreation = !before && importing!.isByName && !importing!.authors;
  if (importing && !isToldByCreation) events.push(eventAbout(object, 'Imported', importing));
  if (isDue('committed')) events.push(eventAbout(object, 'Committed', staging));
  if (isDue('deployed')) events.push(eventAbout(object, 'Deployed', staging));
  return events;
}
