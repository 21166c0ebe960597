import type { JSX } from 'preact';
import { api } from '#api';
import type { ObjectCommit } from '#contract';
import { counted } from '#runtime';
import { listQuery } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { Confirm } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { Pager } from '../parts/pager.js';
import { SECTIONS } from '../parts/sections.js';
import { Time } from '../parts/times.js';
import { authorNames, Byline } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { ImpactCard, impactOfCommit } from './impact.js';
import { approvalPath, commitPath, deploymentPath, revertPath } from './paths.js';
import { HistoryLink, PromoteLinks } from './repository-parts.js';

const NEWEST_FIRST = 'CommitId desc';

const changeCount = ({ templateCount, dutyCount, moduleCount }: ObjectCommit): number =>
  templateCount + dutyCount + moduleCount;

export async function commitsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.commits;
  const query = listQuery(visit, { order: NEWEST_FIRST, searchIn: 'Message' });
  const { commits, paging } = await visit.ask(api.repository.commits, [], { query });

  const columns: Column<ObjectCommit>[] = [
    {
      label: 'Commit',
      sortBy: 'CommitId',
      cell: ({ commitId, message }) => (
        <Named path={commitPath(commitId)} name={`Commit ${commitId}`} description={message} />
      ),
    },
    { label: 'Changes', class: 'wide-only', cell: changeCount },
    { label: 'By', class: 'wide-only', cell: ({ committedBy }) => authorNames([committedBy]) },
    { label: 'When', cell: ({ time }) => <Time time={time} /> },
  ];
  const empty = (
    <Empty title={`No commits in ${visit.company} yet`}>
      <a href={visit.href(SECTIONS.changes.path)}>Review the changes</a> to make the first.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.commits}>
      <Heading title={label} about="Reviewed sets of changes. A commit is what gets promoted to another company." />
      <div class="toolbar">
        <Search path={path} label="Search the messages" />
      </div>
      <Table path={path} order={NEWEST_FIRST} columns={columns} items={commits} paging={paging} empty={empty} />
    </Layout>
  );
}

export async function commitPage(visit: Visit, id: number): Promise<JSX.Element> {
  const { changes, paging } = await visit.ask(api.repository.commitChanges, [id], {
    query: listQuery(visit, { order: 'ObjectType' }),
  });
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
          . Reverts <a href={visit.href(commitPath(revertedCommitId))}>commit {revertedCommitId}</a>
        </>
      )}
    </>
  );
  return (
    <Layout title={`Commit ${id}`} section={SECTIONS.commits}>
      <Heading title={`Commit ${id}`} parent={SECTIONS.commits} about={about}>
        {(awaitsApproval || (isDue && approvals.length > 0)) && visit.maySubmit(api.approvals.approve) && (
          <a class={awaitsApproval ? 'button primary' : 'button'} href={visit.href(approvalPath(id))}>
            Review for approval
          </a>
        )}
        {isDue && !awaitsApproval && visit.maySubmit(api.repository.deploy) && (
          <a class={source ? 'button primary' : 'button'} href={visit.href(deploymentPath(id))}>
            Deploy in {visit.company}…
          </a>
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
      {changes.map((change) => (
        <ChangeCard change={change} sides={['Before', 'After']} title={<HistoryLink change={change} />} />
      ))}
      <Pager path={commitPath(id)} paging={paging} shown={changes.length} />
      {visit.maySubmit(api.repository.revert) && (
        <Confirm label="Revert this commit" action={revertPath(id)}>
          A new commit in {visit.company} puts back what this one changed. Nothing changes for users until that is
          promoted or deployed.
          {source &&
            ` This commit came from ${source.company}. Revert it there instead, or the two companies will differ.`}
        </Confirm>
      )}
    </Layout>
  );
}
