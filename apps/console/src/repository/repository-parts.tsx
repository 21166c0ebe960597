import type { JSX } from 'preact';
import type { ObjectChange } from '#contract';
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
  const hasPage = kind !== 'deleted' && visit.may(SECTION_OF[object.type].operation);
  const path = hasPage ? objectPath(object) : historyPath(object);
  return (
    <a class="button small" href={visit.href(path)} aria-label={`Open ${name}`}>
      Open
    </a>
  );
}

/** Without a commit, the preview takes the newest. */
export function PromoteLinks({ commitId }: { commitId?: number }): JSX.Element {
  const visit = useVisit();
  return (
    <>
      {promotionTargets(visit).map((to) => (
        <a class="button primary" href={visit.href(PROMOTION_PATH, { to, commitId })}>
          Preview promotion to {to}
        </a>
      ))}
    </>
  );
}
