import type { Catalog } from '../../catalog.js';
import { perType } from '../../kinds.js';
import { sameVersion } from '../../version.js';
import { isCleared, isOvertaken } from '../approval.js';
import { dueAsOf, type Due } from '../due.js';
import { moves, type Step } from './steps.js';

/** What an import puts in force, at once or when it is run again after an approval. */
export interface ImportDeployment {
  due: Due[];
  /** Where approvals are needed, an import deploys a whole commit of the target's, and never a part of its own choosing. */
  commit?: { id: number; isCleared: boolean };
}

const NEVER_DEPLOYED = { deployed: null, deployedFrom: 0, deployedAt: 0 };

const dueOf = ({ object, before, name, version }: Step): Due => ({
  object: before ?? { ...object, ...NEVER_DEPLOYED },
  name,
  version,
});

const isChange = ({ object, version }: Due): boolean => !sameVersion(object.deployed, version);

export const directDeployment = (steps: Step[]): ImportDeployment => ({ due: steps.map(dueOf).filter(isChange) });

/** `heldSince` is the first commit that has all that the import finds committed already. */
export function approvedDeployment(catalog: Catalog, steps: Step[], heldSince: number): ImportDeployment {
  const { due } = directDeployment(steps);
  const { lastCommitId } = catalog.counters;
  if (steps.some((step) => moves(step, 'committed'))) {
    const stepped = perType((type) => new Set(steps.flatMap(({ object }) => (object.type === type ? object.id : []))));
    const pending = dueAsOf(catalog, lastCommitId).filter(({ object }) => !stepped[object.type].has(object.id));
    const id = lastCommitId + 1;
    if (due.length > 0) return { due: [...pending, ...due], commit: { id, isCleared: false } };
    // It goes back to what is in force. To deploy that leaves no approved commit behind it for anyone to deploy.
    if (pending.length === 0) return { due, commit: { id, isCleared: true } };
  }
  if (due.length === 0) return { due };

  const holding = steps.reduce((last, { before }) => Math.max(last, before!.committedIn), heldSince);
  // Nobody could approve that one.
  const first = isOvertaken(catalog, holding) ? lastCommitId : holding;
  const awaited = dueAsOf(catalog, first);
  for (const id of [first, ...catalog.approvedCommitIds(first, lastCommitId)]) {
    const approved = id === first ? awaited : dueAsOf(catalog, id);
    if (isCleared(catalog, id, approved)) return { due: approved, commit: { id, isCleared: true } };
  }
  return { due: awaited, commit: { id: first, isCleared: false } };
}
