import type { ComponentChildren, JSX } from 'preact';
import type { Conflict } from '#contract';
import { counted } from '#runtime';
import { ChangeCard } from '../parts/differences.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty } from '../parts/lists.js';
import { SECTIONS } from '../parts/masthead.js';
import { Paged } from '../parts/pager.js';
import type { Visit } from '../visit.js';
import { commitPath, PROMOTION_PATH } from './paths.js';
import { fingerprintOf, RequestedPromotion } from './promotion.js';

export async function promotionPage(visit: Visit): Promise<JSX.Element> {
  const requested = new RequestedPromotion(visit);
  const preview = await requested.run({ dryRun: true });

  const { to, force } = requested;
  const { commitId, changes, conflicts, overridden } = preview;
  const query = { to, commitId, force: force ? 'true' : undefined };
  const title = `Promote commit ${commitId} to ${to}`;
  return (
    <Layout title={title} section={SECTIONS.pending}>
      <Heading
        title={title}
        parent={{ label: `Commit ${commitId}`, path: commitPath(commitId) }}
        about={`A preview of ${to} with every template as committed in ${visit.company} up to commit ${commitId}.`}
      />
      <Conflicts title="These conflicts stop the promotion" conflicts={conflicts}>
        {force ? (
          'Force does not set these aside. Mend them, then preview again.'
        ) : (
          <a href={visit.href(PROMOTION_PATH, { ...query, force: 'true' })}>Preview it with force</a>
        )}
      </Conflicts>
      <Conflicts title="Force sets these conflicts aside" conflicts={overridden}>
        What {to} has now is overwritten, as shown below.
      </Conflicts>

      <Paged
        path={PROMOTION_PATH}
        query={query}
        items={changes}
        draw={(change) => <ChangeCard change={change} sides={[`${to} now`, `${to} afterwards`]} />}
      />
      {changes.length === 0 && conflicts.length === 0 && (
        <Empty title={`${to} already has all of this`}>
          Promoting only records that commit {commitId} is deployed.
        </Empty>
      )}
      {conflicts.length === 0 && (
        <Form
          action={PROMOTION_PATH}
          query={query}
          hidden={{ fingerprint: fingerprintOf(preview) }}
          class="card padded"
        >
          {changes.length > 0 && (
            <p>
              This changes {counted(changes.length, 'template')} in {to}. Duties and modules that are missing there are
              created.
            </p>
          )}
          <SubmitOrCancel
            label={`${force ? 'Overwrite and promote' : 'Promote'} to ${to}`}
            cancelTo={SECTIONS.pending.path}
          />
        </Form>
      )}
    </Layout>
  );
}

interface ConflictsProps {
  title: string;
  conflicts: Conflict[];
  children: ComponentChildren;
}

function Conflicts({ title, conflicts, children }: ConflictsProps): JSX.Element | null {
  if (conflicts.length === 0) return null;
  return (
    <div class="notice warning">
      <strong>{title}</strong>
      <ul>
        {conflicts.map(({ message }) => (
          <li>{message}</li>
        ))}
      </ul>
      <p>{children}</p>
    </div>
  );
}
