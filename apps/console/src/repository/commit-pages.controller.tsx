import type { JSX } from 'preact';
import { api, Id } from '#api';
import type { ObjectCommit } from '#contract';
import { counted } from '#runtime';
import { ConsoleController, CurrentVisit, FormAt, notice, type Visit } from '../http/index.js';
import { approvalPath, authorNames, Byline, ChangeCard, commitPath, Confirm, deploymentPath } from '../parts/index.js';
import { Empty, Heading, HistoryLink, Layout, Link, LinkButton, ListPage, Named, Pager } from '../parts/index.js';
import { readList, readSection, SECTIONS, Time, type Column } from '../parts/index.js';
import { ImpactCard, impactOfCommit } from './impact.js';
import { PromoteLinks } from './promotion.controller.js';

const REVERTED = notice(
  'reverted',
  'This new commit undoes the other. Nothing changes for users until it is promoted or deployed.',
);

const changeCount = ({ templateCount, dutyCount, moduleCount }: ObjectCommit): number =>
  templateCount + dutyCount + moduleCount;

const COLUMNS: Column<ObjectCommit>[] = [
  {
    label: 'Commit',
    sortBy: 'CommitId',
    cell: ({ commitId, message }) => (
      <Named to={commitPath(commitId)} name={`Commit ${commitId}`} description={message} />
    ),
  },
  { label: 'Changes', class: 'wide-only', cell: changeCount },
  { label: 'By', class: 'wide-only', cell: ({ committedBy }) => authorNames([committedBy]) },
  { label: 'When', cell: ({ time }) => <Time time={time} /> },
];

export async function commitsPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.commits, { order: 'CommitId desc', searchIn: 'Message' });
  const about = 'Reviewed sets of changes. A commit is what gets promoted to another company.';

  return (
    <ListPage list={list} about={about} search="Search the messages" columns={COLUMNS} noExport>
      <Empty title={`No commits in ${visit.company} yet`}>
        <Link to={SECTIONS.changes.path} label="Review the changes" /> to make the first.
      </Empty>
    </ListPage>
  );
}

export async function commitPage(visit: Visit, id: number): Promise<JSX.Element> {
  const list = await readList(visit, api.repository.commitChanges, [id], { path: commitPath(id), order: 'ObjectType' });
  const commit = (await visit.ask(api.repository.commits, [], { query: { $filter: `CommitId eq ${id}` } })).commits[0]!;
  const { source, authors, approvals, awaitsApproval, revertedCommitId } = commit;
  const isDue = (await visit.ask(api.approvals.due, [id], { query: { $top: 1 } })).pendingDeployments.length > 0;
  const about = (
    <>
      {counted(changeCount(commit), 'change')}, by <Byline author={commit.committedBy} time={commit.time} />
      {source && `. Imported from commit ${source.commitId} of ${source.company}`}
      {authors.length > 0 && `. Written by ${authorNames(authors)}`}
      {revertedCommitId && (
        <>
          . Reverts <Link to={commitPath(revertedCommitId)} label={`commit ${revertedCommitId}`} />
        </>
      )}
    </>
  );
  return (
    <Layout title={`Commit ${id}`} section={SECTIONS.commits}>
      <Heading title={`Commit ${id}`} parent={SECTIONS.commits} about={about}>
        {(awaitsApproval || (isDue && approvals.length > 0)) && visit.maySubmit(api.approvals.approve) && (
          <LinkButton look={awaitsApproval && 'primary'} label="Review for approval" to={approvalPath(id)} />
        )}
        {isDue && !awaitsApproval && visit.maySubmit(api.repository.deploy) && (
          <LinkButton look={!!source && 'primary'} label={`Deploy in ${visit.company}…`} to={deploymentPath(id)} />
        )}
        <PromoteLinks commitId={id} source={source} />
      </Heading>
      <p class="card padded lines">{commit.message}</p>
      {awaitsApproval && (
        <p class="notice">Not approved. Nothing comes into force in {visit.company} without a second person.</p>
      )}
      {approvals.map(({ approvedBy, time, comment }) => (
        <p class="notice lines">
          Approved by <Byline author={approvedBy} time={time} />
          {comment && `: ${comment}`}
        </p>
      ))}
      {isDue && <ImpactCard {...await impactOfCommit(visit, id)} company={visit.company!} />}
      {list.items.map((change) => (
        <ChangeCard change={change} sides={['Before', 'After']} title={<HistoryLink {...change} />} />
      ))}
      <Pager list={list} />
      {visit.maySubmit(api.repository.revert) && (
        <Confirm label="Revert this commit" action={`/console/commits/${id}/revert`}>
          A new commit in {visit.company} puts back what this one changed. Nothing changes for users until that is
          promoted or deployed.
          {source &&
            ` This commit came from ${source.company}. Revert it there instead, or the two companies will differ.`}
        </Confirm>
      )}
    </Layout>
  );
}

@ConsoleController('console/commits/:commitId')
export class CommitPageController {
  @FormAt('revert', { page: commitPage })
  async revert(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<string> {
    const { commit } = await visit.ask(api.repository.revert, [id, {}]);
    return visit.href(commitPath(commit.commitId), REVERTED);
  }
}
