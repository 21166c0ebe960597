import type { Type } from '@nestjs/common';
import type { JSX } from 'preact';
import { api, Id } from '#api';
import { actionOf, Refusal, type ObjectId, type ObjectType } from '#catalog';
import type { HistoryEntry } from '#contract';
import { ConsoleController, CurrentVisit, FormAt, notice, useVisit, type PageMaker } from '../http/index.js';
import type { Visit } from '../http/index.js';
import { Byline, commitPath, Confirm, Differences, formsPath, Heading, historyPath, isOpenTo } from '../parts/index.js';
import { Layout, Link, NOUNS, objectFormsPath, objectPath, Pager, readList, SECTION_OF } from '../parts/index.js';
import { Uncommitted, uncommittedChange } from './uncommitted.js';

const DISCARDED = notice('discarded', 'The changes were discarded.');
const RESTORED = notice('restored', 'That version is now the working copy. Commit and promote it to roll back.');

const BY_REASON: Record<string, string> = {
  'duty-added': 'Duty added',
  'duty-removed': 'Duty removed',
  discard: 'Changes discarded',
  restore: 'Earlier version restored',
};

export async function historyPage(visit: Visit, object: ObjectId): Promise<JSX.Element> {
  const { name, revision, working } = await visit.ask(api.queries.knownObject, [object.type, object.id]);
  const options = { path: historyPath(object), order: 'Sequence desc' };
  const history = await readList(visit, api.versions[object.type].history, [object.id], options);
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
      {history.items.map((entry) => (
        <Entry object={object} etag={revision} entry={entry} />
      ))}
      <Pager list={history} />
    </Layout>
  );
}

/** A deleted object has only its history left to show a refusal on. */
export function orHistory(type: ObjectType, page: PageMaker): PageMaker {
  return (visit, id) =>
    page(visit, id).catch((error: unknown) => {
      if (error instanceof Refusal && visit.may(api.versions[type].history)) return historyPage(visit, { type, id });
      throw error;
    });
}

/** The buttons that take a working copy back. Each sends the ETag that its page was drawn from. */
export function versionsController(type: ObjectType, objectPage: PageMaker): Type {
  @ConsoleController(formsPath(SECTION_OF[type]))
  class VersionsController {
    @FormAt(':id/discard', { page: orHistory(type, objectPage) })
    async discard(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      const left = await visit.ask(api.versions[type].discard, [id], visit.form.precondition);
      return visit.href(type in left ? objectPath({ type, id }) : SECTION_OF[type].path, DISCARDED);
    }

    @FormAt(':id/restore', { page: (visit, id) => historyPage(visit, { type, id }) })
    async restore(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<string> {
      const commit = visit.form.entries(['commitId']);
      const left = await visit.ask(api.versions[type].restore, [id, commit], visit.form.precondition);
      return visit.href(type in left ? objectPath({ type, id }) : historyPath({ type, id }), RESTORED);
    }
  }
  return VersionsController;
}

function Entry({ object, etag, entry }: { object: ObjectId; etag: string; entry: HistoryEntry }): JSX.Element {
  const visit = useVisit();
  const { type, reason, commitId, time, changedBy, differences } = entry;
  const action = actionOf(type)!;
  const table = <Differences differences={differences} sides={['Before', 'After']} />;
  return (
    <article class="card">
      <div class="card-head">
        <h2>{BY_REASON[reason ?? ''] ?? action}</h2>
        {commitId && <Link to={commitPath(commitId)} label={`Commit ${commitId}`} />}
        <small>
          <Byline author={changedBy} time={time} />
        </small>
        {action === 'Committed' && visit.maySubmit(api.versions[object.type].restore) && (
          <div class="actions">
            <Confirm
              label="Restore"
              action={`${objectFormsPath(object)}/restore`}
              hidden={{ commitId: commitId!, etag }}
            >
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
