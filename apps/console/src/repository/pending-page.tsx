import type { JSX } from 'preact';
import { api } from '#api';
import { listQuery } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Nothing } from '../parts/lists.js';
import { Pager } from '../parts/pager.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { commitPath } from './paths.js';
import { HistoryLink, PromoteLinks } from './repository-parts.js';

export async function pendingPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.pending;
  const query = listQuery(visit, { order: 'Name' });
  const { pendingDeployments: pending, paging } = await visit.ask(api.repository.pending, [], { query });
  const last = { $orderby: 'CommitId desc', $top: 1 };
  const [newest] = pending.length > 0 ? (await visit.ask(api.repository.commits, [], { query: last })).commits : [];
  return (
    <Layout title={label} section={SECTIONS.pending}>
      <Heading title={label} about={`What is committed in ${visit.company} and not yet deployed.`}>
        {newest && (
          <a class="button" href={visit.href(commitPath(newest.commitId))}>
            Open the newest commit
          </a>
        )}
        {newest && <PromoteLinks source={newest.source} />}
      </Heading>
      {pending.map((change) => (
        <ChangeCard change={change} sides={['Deployed', 'Committed']} title={<HistoryLink change={change} />}>
          <a href={visit.href(commitPath(change.commitId))}>Commit {change.commitId}</a>
        </ChangeCard>
      ))}
      {pending.length > 0 ? (
        <Pager path={path} paging={paging} shown={pending.length} />
      ) : (
        <Nothing path={path}>
          <Empty title="Nothing is waiting">A commit's changes show here until it has been promoted or deployed.</Empty>
        </Nothing>
      )}
    </Layout>
  );
}
