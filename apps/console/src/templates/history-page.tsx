import type { JSX } from 'preact';
import type { HistoryEntry } from '#contract';
import { listQuery } from '../list-query.js';
import { Differences } from '../parts/differences.js';
import { Confirm } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/masthead.js';
import { Pager } from '../parts/pager.js';
import { Byline } from '../parts/wording.js';
import { commitPath } from '../repository/paths.js';
import { useVisit, type Visit } from '../visit.js';
import { actionPath, historyPath, templatePath } from './paths.js';
import { Uncommitted, uncommittedChange } from './template-parts.js';

const BY_REASON: Record<string, string> = {
  'duty-added': 'Duty added',
  'duty-removed': 'Duty removed',
  discard: 'Changes discarded',
  restore: 'Earlier version restored',
};

export async function historyPage(visit: Visit, id: number): Promise<JSX.Element> {
  const { name, revision, working } = await visit.ask('readKnownTemplate', [id]);
  const query = listQuery(visit, { order: 'Sequence desc' });
  const { history, paging } = await visit.ask('listHistory', [id], { query });
  const change = working ? undefined : await uncommittedChange(visit, id);

  const parent = working ? { label: name, path: templatePath(id) } : SECTIONS.templates;
  return (
    <Layout title={`History of ${name}`} section={SECTIONS.templates}>
      <Heading
        title={`History of ${name}`}
        parent={visit.may('readTemplate') ? parent : undefined}
        about={working ? 'Everything that has happened to this template.' : 'This template is deleted.'}
      />
      {change && <Uncommitted change={change} etag={revision} />}
      {history.map((entry) => (
        <Entry id={id} etag={revision} entry={entry} />
      ))}
      <Pager path={historyPath(id)} paging={paging} shown={history.length} />
    </Layout>
  );
}

function Entry({ id, etag, entry }: { id: number; etag: string; entry: HistoryEntry }): JSX.Element {
  const visit = useVisit();
  const { type, reason, commitId, time, changedBy, differences } = entry;
  const table = <Differences differences={differences} sides={['Before', 'After']} />;
  return (
    <article class="card">
      <div class="card-head">
        <h2>{BY_REASON[reason ?? ''] ?? type.replace('RoleTemplate', '')}</h2>
        {commitId && <a href={visit.href(commitPath(commitId))}>Commit {commitId}</a>}
        <small>
          <Byline userId={changedBy.userId} time={time} />
        </small>
        {type === 'RoleTemplateCommitted' && visit.maySubmit('restore') && (
          <div class="actions">
            <Confirm label="Restore" action={actionPath(id, 'restore')} hidden={{ commitId: commitId!, etag }}>
              The working copy becomes the version in commit {commitId}, in place of any uncommitted changes.
            </Confirm>
          </div>
        )}
      </div>
      {/* A commit or a deployment repeats the edits before it, so its differences are folded away. */}
      {commitId ? (
        <details class="folded">
          <summary>Differences</summary>
          {table}
        </details>
      ) : (
        table
      )}
    </article>
  );
}
