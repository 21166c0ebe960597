import type { JSX } from 'preact';
import { api } from '#api';
import { KINDS, Refusal, type ObjectId } from '#catalog';
import type { HistoryEntry } from '#contract';
import { listQuery } from '../list-query.js';
import { Differences } from '../parts/differences.js';
import { Confirm } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Pager } from '../parts/pager.js';
import { isOpenTo } from '../parts/sections.js';
import { Byline, NOUNS } from '../parts/wording.js';
import type { PageMaker } from '../routes.js';
import { useVisit, type Visit } from '../visit.js';
import { commitPath, goBackPath, historyPath, objectPath, SECTION_OF } from './paths.js';
import { Uncommitted, uncommittedChange } from './uncommitted.js';

const BY_REASON: Record<string, string> = {
  'duty-added': 'Duty added',
  'duty-removed': 'Duty removed',
  discard: 'Changes discarded',
  restore: 'Earlier version restored',
};

export async function historyPage(visit: Visit, object: ObjectId): Promise<JSX.Element> {
  const { name, revision, working } = await visit.ask(api.queries.knownObject, [object.type, object.id]);
  const query = listQuery(visit, { order: 'Sequence desc' });
  const { history, paging } = await visit.ask(api.versions[object.type].history, [object.id], { query });
  const change = working ? undefined : await uncommittedChange(visit, object);

  const [section, noun] = [SECTION_OF[object.type], NOUNS[object.type]];
  const parent = working ? { label: name, path: objectPath(object) } : section;
  return (
    <Layout title={`History of ${name}`} section={section}>
      <Heading
        title={`History of ${name}`}
        parent={isOpenTo(visit, section) ? parent : undefined}
        about={working ? `Everything that has happened to this ${noun}.` : `This ${noun} is deleted.`}
      />
      {change && <Uncommitted change={change} etag={revision} />}
      {history.map((entry) => (
        <Entry object={object} etag={revision} entry={entry} />
      ))}
      <Pager path={historyPath(object)} paging={paging} shown={history.length} />
    </Layout>
  );
}

/** A deleted object has only its history left to show a refusal on. */
export function orHistory(visit: Visit, object: ObjectId, page: PageMaker): Promise<JSX.Element> {
  return page(visit, object.id).catch((error: unknown) => {
    if (error instanceof Refusal && visit.may(api.versions.roleTemplate.history)) return historyPage(visit, object);
    throw error;
  });
}

function Entry({ object, etag, entry }: { object: ObjectId; etag: string; entry: HistoryEntry }): JSX.Element {
  const visit = useVisit();
  const { type, reason, commitId, time, changedBy, differences } = entry;
  const action = type.replace(KINDS[object.type].eventPrefix, '');
  const table = <Differences differences={differences} sides={['Before', 'After']} />;
  return (
    <article class="card">
      <div class="card-head">
        <h2>{BY_REASON[reason ?? ''] ?? action}</h2>
        {commitId && <a href={visit.href(commitPath(commitId))}>Commit {commitId}</a>}
        <small>
          <Byline author={changedBy} time={time} />
        </small>
        {action === 'Committed' && visit.maySubmit(api.versions.roleTemplate.restore) && (
          <div class="actions">
            <Confirm label="Restore" action={goBackPath(object, 'restore')} hidden={{ commitId: commitId!, etag }}>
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
