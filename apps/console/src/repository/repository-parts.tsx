import type { JSX } from 'preact';
import type { ObjectChange, ObjectCommit } from '#contract';
import { isOpenTo } from '../parts/sections.js';
import { useVisit } from '../visit.js';
import { historyPath, objectIdOf, objectPath, PROMOTION_PATH, SECTION_OF } from './paths.js';
import { promotionTargets } from './promotion.js';

/** To an object's history, which outlives the object. */
export function HistoryLink({ change }: { change: ObjectChange }): JSX.Element {
  return <a href={useVisit().href(historyPath(objectIdOf(change)))}>{change.name}</a>;
}

/** To the page where a change can be amended or discarded. */
export function OpenLink({ change }: { change: ObjectChange }): JSX.Element {
  const visit = useVisit();
  const [object, { name, kind }] = [objectIdOf(change), change];
  const hasPage = kind !== 'deleted' && isOpenTo(visit, SECTION_OF[object.type]);
  const path = hasPage ? objectPath(object) : historyPath(object);
  return (
    <a class="button small" href={visit.href(path)} aria-label={`Open ${name}`}>
      Open
    </a>
  );
}

/** Without an id, the preview takes the newest commit. One that was imported is not offered back to its source. */
export function PromoteLinks({ commitId, source }: { commitId?: number; source: ObjectCommit['source'] }): JSX.Element {
  const visit = useVisit();
  const targets = promotionTargets(visit).filter((to) => to !== source?.company);
  return (
    <>
      {targets.map((to) => (
        <a class={source ? 'button' : 'button primary'} href={visit.href(PROMOTION_PATH, { to, commitId })}>
          Preview promotion to {to}
        </a>
      ))}
    </>
  );
}
