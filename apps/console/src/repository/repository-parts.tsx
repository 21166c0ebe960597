import type { JSX } from 'preact';
import type { Change } from '#contract';
import { historyPath, templatePath } from '../templates/paths.js';
import { useVisit } from '../visit.js';
import { PROMOTION_PATH } from './paths.js';
import { promotionTargets } from './promotion.js';

/** To a template's history, which outlives the template. */
export function HistoryLink({ change }: { change: Change }): JSX.Element {
  return <a href={useVisit().href(historyPath(change.roleTemplateId))}>{change.name}</a>;
}

/** To the page where a change can be amended or discarded. */
export function OpenLink({ change: { roleTemplateId: id, name, kind } }: { change: Change }): JSX.Element {
  const visit = useVisit();
  const path = kind === 'deleted' || !visit.may('readTemplate') ? historyPath(id) : templatePath(id);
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
