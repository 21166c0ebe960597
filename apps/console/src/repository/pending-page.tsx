import type { JSX } from 'preact';
import { api } from '#api';
import type { Visit } from '../http/visit.js';
import { ChangeCard } from '../parts/differences.js';
import { Empty, Heading, Layout } from '../parts/layout.js';
import { HistoryLink, Link, LinkButton } from '../parts/links.js';
import { readList } from '../parts/list-query.js';
import { IfEmpty, Pager } from '../parts/lists.js';
import { commitPath, SECTIONS } from '../parts/site-map.js';
import { PromoteLinks } from './promotion.controller.js';

export async function pendingPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.pending;
  const list = await readList(visit, api.repository.pending, [], { path, order: 'Name' });
  const last = { $orderby: 'CommitId desc', $top: 1 };
  const [newest] = list.items.length > 0 ? (await visit.ask(api.repository.commits, [], { query: last })).commits : [];
  return (
    <Layout title={label} section={SECTIONS.pending}>
      <Heading title={label} about={`What is committed in ${visit.company} and not yet deployed.`}>
        {newest && <LinkButton label="Open the newest commit" to={commitPath(newest.commitId)} />}
        {newest && <PromoteLinks source={newest.source} />}
      </Heading>
      {list.items.map((change) => (
        <ChangeCard change={change} sides={['Deployed', 'Committed']} title={<HistoryLink change={change} />}>
          <Link to={commitPath(change.commitId)} label={`Commit ${change.commitId}`} />
        </ChangeCard>
      ))}
      <Pager list={list} />
      <IfEmpty list={list}>
        <Empty title="Nothing is waiting">A commit's changes show here until it has been promoted or deployed.</Empty>
      </IfEmpty>
    </Layout>
  );
}
