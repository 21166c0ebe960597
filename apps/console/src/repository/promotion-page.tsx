import type { ComponentChildren, JSX } from 'preact';
import { IMPACT_WITHHELD, type NamedObject } from '#contract';
import { counted } from '#runtime';
import { PAGE_SIZE } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { Paged } from '../parts/pager.js';
import { NOUNS } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { ImpactCard } from './impact.js';
import { approvalPath, commitPath, PROMOTION_PATH } from './paths.js';
import { fingerprintOf, RequestedPromotion } from './promotion.js';

export async function promotionPage(visit: Visit): Promise<JSX.Element> {
  const requested = new RequestedPromotion(visit);
  const preview = await requested.run({ dryRun: true });

  const { to, choices } = requested;
  const { commitId, objectChanges: changes, conflicts, overridden, kept, unmanaged } = preview;
  const { awaitedCommitId, sourceAwaitsApproval, sourceImpact } = preview;
  const query = requested.queryFor(commitId);
  const previewWith = (choice: keyof typeof choices, label: string): JSX.Element => (
    <a href={visit.href(PROMOTION_PATH, { ...query, [choice]: 'true' })}>{label}</a>
  );
  const title = `Promote commit ${commitId} to ${to}`;
  return (
    <Layout title={title} section={SECTIONS.pending}>
      <Heading
        title={title}
        parent={{ label: `Commit ${commitId}`, path: commitPath(commitId) }}
        about={`A preview of ${to} with everything as committed in ${visit.company} up to commit ${commitId}.`}
      />
      <Findings title="These conflicts stop the promotion" lines={conflicts.map(({ message }) => message)}>
        {choices.force ? (
          'Force does not set these aside. Mend them, then preview again.'
        ) : (
          <span class="actions">
            {!choices.keepNewer && previewWith('keepNewer', 'Preview it with keep-newer')}
            {previewWith('force', 'Preview it with force')}
          </span>
        )}
      </Findings>
      <Findings title="Force sets these conflicts aside" lines={overridden.map(({ message }) => message)}>
        What {to} has now is overwritten, as shown below.
      </Findings>
      <Findings title={`These are newer in ${to}`} lines={kept.map(nameOf)}>
        They are left as they are.
      </Findings>
      <Findings title={`${to} has these, and the commit does not`} lines={unmanaged.map(nameOf)}>
        {choices.prune ? (
          'They are deleted, as shown below.'
        ) : (
          <>
            They stay as they are. Revert the commit that added one, or {previewWith('prune', 'preview deleting them')}.
          </>
        )}
      </Findings>
      {sourceAwaitsApproval && (
        <p class="notice warning">
          Someone who had no hand in it must first{' '}
          <a href={visit.href(approvalPath(commitId))}>approve commit {commitId}</a> in {visit.company}.
        </p>
      )}
      <ImpactCard {...preview} company={to} />
      <p>
        {sourceImpact?.newViolations
          ? `The commit will not be deployed in ${visit.company}, since users there would get duties that conflict.`
          : `The last step deploys the commit in ${visit.company} too.`}
      </p>
      <ImpactCard impact={sourceImpact} {...IMPACT_WITHHELD} company={visit.company!} />

      <Paged
        path={PROMOTION_PATH}
        query={query}
        items={changes}
        draw={(change) => <ChangeCard change={change} sides={[`${to} now`, `${to} afterwards`]} />}
      />
      {changes.length === 0 && conflicts.length === 0 && (
        <Empty title={`${to} already has all of this`}>
          Promoting only {sourceImpact?.newViolations ? 'tries to deploy' : 'deploys'} commit {commitId} in{' '}
          {visit.company}.
        </Empty>
      )}
      {conflicts.length === 0 && !sourceAwaitsApproval && (
        <Form
          action={PROMOTION_PATH}
          query={query}
          hidden={{ fingerprint: fingerprintOf(preview) }}
          class="card padded"
        >
          {changes.length > 0 && (
            <p>
              This makes {counted(changes.length, 'change')} in {to}
              {awaitedCommitId ? ', once someone else has approved it there and it is promoted again' : ''}.
            </p>
          )}
          <SubmitOrCancel
            label={`${choices.force ? 'Overwrite and promote' : 'Promote'} to ${to}`}
            cancelTo={SECTIONS.pending.path}
          />
        </Form>
      )}
    </Layout>
  );
}

const nameOf = ({ objectType, objectId, name }: NamedObject): string => `${name} (${NOUNS[objectType]} ${objectId})`;

interface FindingsProps {
  title: string;
  lines: string[];
  children: ComponentChildren;
}

function Findings({ title, lines, children }: FindingsProps): JSX.Element | null {
  if (lines.length === 0) return null;
  const items = (some: string[]): JSX.Element => (
    <ul>
      {some.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
  return (
    <div class="notice warning">
      <strong>{title}</strong>
      {items(lines.slice(0, PAGE_SIZE))}
      {lines.length > PAGE_SIZE && (
        <details>
          <summary>And {lines.length - PAGE_SIZE} more</summary>
          {items(lines.slice(PAGE_SIZE))}
        </details>
      )}
      <p>{children}</p>
    </div>
  );
}
