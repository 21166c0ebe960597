import type { JSX, RenderableProps } from 'preact';
import { ApprovalAwaited, SourceNotDeployed } from '#client';
import { ApiError, IMPACT_WITHHELD, type NamedObject, type ObjectCommit } from '#contract';
import { counted } from '#runtime';
import { ConsoleController, CurrentVisit, FormAt, notice, PageAt, useVisit, type Visit } from '../http/index.js';
import { approvalPath, ChangeCard, commitPath, deploymentPath, Empty, FormCard, Heading } from '../parts/index.js';
import { Layout, Link, LinkButton, NOUNS, onePageOf, PAGE_SIZE, SECTIONS } from '../parts/index.js';
import { ImpactCard } from './impact.js';
import { fingerprintOf, promotionTargets, RequestedPromotion } from './promotion.js';

const PROMOTION_PATH = '/console/promotion';

const PROMOTED = notice('promoted', 'Promoted. You are now looking at the company that received it.');
const PROMOTED_ONLY = notice(
  'promotedOnly',
  'Promoted, and in force in the target. It could not be deployed here too, so that is left to you.',
);
const AWAITING = notice(
  'awaiting',
  'Committed here, and not in force. Someone else must approve this commit. Then promote again.',
);

/** Without an id, the preview takes the newest commit. One that was imported is not offered back to its source. */
export function PromoteLinks({ commitId, source }: Partial<ObjectCommit>): JSX.Element[] {
  const targets = promotionTargets(useVisit()).filter((to) => to !== source?.company);
  const look = !source && 'primary';
  return targets.map((to) => (
    <LinkButton look={look} label={`Preview promotion to ${to}`} to={PROMOTION_PATH} query={{ to, commitId }} />
  ));
}

@ConsoleController(PROMOTION_PATH)
export class PromotionController {
  @PageAt('')
  async page(@CurrentVisit() visit: Visit): Promise<JSX.Element> {
    const requested = new RequestedPromotion(visit);
    const preview = await requested.run({ dryRun: true });

    const { to, choices } = requested;
    const { commitId, objectChanges: changes, conflicts, overridden, kept, unmanaged } = preview;
    const { awaitedCommitId, sourceAwaitsApproval, sourceImpact } = preview;
    const query = { to, commitId, ...choices };
    const previewWith = (choice: keyof typeof choices, label: string): JSX.Element => (
      <Link to={PROMOTION_PATH} query={{ ...query, [choice]: true }} label={label} />
    );
    const { shown, pager } = onePageOf(visit, changes, query);
    const submit = `${choices.force ? 'Overwrite and promote' : 'Promote'} to ${to}`;
    const fingerprint = fingerprintOf(preview);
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
              They stay as they are. Revert the commit that added one, or{' '}
              {previewWith('prune', 'preview deleting them')}.
            </>
          )}
        </Findings>
        {sourceAwaitsApproval && (
          <p class="notice warning">
            Someone who had no hand in it must first{' '}
            <Link to={approvalPath(commitId)} label={`approve commit ${commitId}`} /> in {visit.company}.
          </p>
        )}
        <ImpactCard {...preview} company={to} />
        <p>
          {sourceImpact?.newViolations
            ? `The commit will not be deployed in ${visit.company}, since users there would get duties that conflict.`
            : `The last step deploys the commit in ${visit.company} too.`}
        </p>
        <ImpactCard impact={sourceImpact} {...IMPACT_WITHHELD} company={visit.company!} />

        {shown.map((change) => (
          <ChangeCard change={change} sides={[`${to} now`, `${to} afterwards`]} />
        ))}
        {pager}
        {changes.length === 0 && conflicts.length === 0 && (
          <Empty title={`${to} already has all of this`}>
            Promoting only {sourceImpact?.newViolations ? 'tries to deploy' : 'deploys'} commit {commitId} in{' '}
            {visit.company}.
          </Empty>
        )}
        {conflicts.length === 0 && !sourceAwaitsApproval && (
          <FormCard submit={submit} cancelTo={SECTIONS.pending.path} query={query} hidden={{ fingerprint }} isWide>
            {changes.length > 0 && (
              <p>
                This makes {counted(changes.length, 'change')} in {to}
                {awaitedCommitId ? ', once someone else has approved it there and it is promoted again' : ''}.
              </p>
            )}
          </FormCard>
        )}
      </Layout>
    );
  }

  @FormAt('')
  async promote(@CurrentVisit() visit: Visit): Promise<string> {
    const requested = new RequestedPromotion(visit);
    const preview = await requested.run({ dryRun: true });
    if (visit.form.text('fingerprint') !== fingerprintOf(preview)) throw new ApiError('staleForm', [requested.to]);
    try {
      await requested.run({ commitId: preview.commitId });
      return visit.href(SECTIONS.templates.path, { $db: requested.to, ...PROMOTED });
    } catch (error) {
      if (error instanceof SourceNotDeployed) {
        if (!ApiError.from(error.cause)) throw error.cause;
        return visit.href(deploymentPath(preview.commitId), PROMOTED_ONLY);
      }
      if (!(error instanceof ApprovalAwaited)) throw error;
      if (!error.promotion) throw new ApiError('approvalMissing', [error.commitId, visit.company!]);
      return visit.href(commitPath(error.commitId), { $db: requested.to, ...AWAITING });
    }
  }
}

const nameOf = ({ objectType, objectId, name }: NamedObject): string => `${name} (${NOUNS[objectType]} ${objectId})`;

function Findings({ title, lines, children }: RenderableProps<{ title: string; lines: string[] }>): JSX.Element | null {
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
