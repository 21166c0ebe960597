import type { JSX } from 'preact';
import type { ObjectChange } from '#contract';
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

/** Without a commit, the preview takes the newest. */
export function PromoteLinks({ commitId, isMain = true }: { commitId?: number; isMain?: boolean }): JSX.Element {
  const visit = useVisit();
  return (
    <>
      {promotionTargets(visit).map((to) => (
        <a class={isMain ? 'button primary' : 'button'} href={visit.href(PROMOTION_PATH, { to, commitId })}>
          Preview promotion to {to}
        </a>
      ))}
    </>
  );
}
