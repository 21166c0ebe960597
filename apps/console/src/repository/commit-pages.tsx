import type { JSX } from 'preact';
import type { Commit } from '#contract';
import { counted } from '#runtime';
import { listQuery } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/masthead.js';
import { Paged } from '../parts/pager.js';
import { Byline, Time } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { commitPath } from './paths.js';
import { HistoryLink, PromoteLinks } from './repository-parts.js';

const NEWEST_FIRST = 'CommitId desc';

export async function commitsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.commits;
  const query = listQuery(visit, { order: NEWEST_FIRST, searchIn: 'Message' });
  const { commits, paging } = await visit.ask('listCommits', [], { query });

  const columns: Column<Commit>[] = [
    {
      label: 'Commit',
      sortBy: 'CommitId',
      cell: ({ commitId, message }) => (
        <Named path={commitPath(commitId)} name={`Commit ${commitId}`} description={message} />
      ),
    },
    { label: 'Templates', class: 'wide-only', cell: ({ templateCount }) => templateCount },
    { label: 'By', class: 'wide-only', cell: ({ committedBy }) => visit.userName(committedBy.userId) },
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
  const { commit } = await visit.ask('readCommit', [id]);
  const about = (
    <>
      {counted(commit.templateCount, 'template')}, by <Byline userId={commit.committedBy.userId} time={commit.time} />
    </>
  );
  return (
    <Layout title={`Commit ${id}`} section={SECTIONS.commits}>
      <Heading title={`Commit ${id}`} parent={SECTIONS.commits} about={about}>
        <PromoteLinks commitId={id} />
      </Heading>
      <p class="card padded lines">{commit.message}</p>
      <Paged
        path={commitPath(id)}
        items={commit.changes!}
        draw={(change) => (
          <ChangeCard change={change} sides={['Before', 'After']} title={<HistoryLink change={change} />} />
        )}
      />
    </Layout>
  );
}
