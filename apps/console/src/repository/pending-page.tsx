import type { JSX } from 'preact';
import { api } from '#api';
import type { Visit } from '../http/index.js';
import { ChangeCard, commitPath, Empty, Heading, HistoryLink, Layout, Link, LinkButton } from '../parts/index.js';
import { ListFoot, readSection, SECTIONS } from '../parts/index.js';
import { PromoteLinks } from './promotion.controller.js';

export async function pendingPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.pending, { order: 'Name' });
  const { label } = list.section;
  const last = { $orderby: 'CommitId desc', $top: 1 };
  const [newest] = list.items.length > 0 ? (await visit.ask(api.repository.commits, [], { query: last })).commits : [];
  return (
    <Layout title={label} section={SECTIONS.pending}>
      <Heading title={label} about={`What is committed in ${visit.company} and not yet deployed.`}>
        {newest && <LinkButton label="Open the newest commit" to={commitPath(newest.commitId)} />}
        {newest && <PromoteLinks source={newest.source} />}
      </Heading>
      {list.items.map((change) => (
        <ChangeCard change={change} sides={['Deployed', 'Committed']} title={<HistoryLink {...change} />}>
          <Link to={commitPath(change.commitId)} label={`Commit ${change.commitId}`} />
        </ChangeCard>
      ))}
      <ListFoot list={list}>
        <Empty title="Nothing is waiting">A commit's changes show here until it has been promoted or deployed.</Empty>
      </ListFoot>
    </Layout>
  );
}
