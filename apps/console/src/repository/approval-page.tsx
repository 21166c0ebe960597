import type { JSX } from 'preact';
import { IMPACT_WITHHELD } from '#contract';
import { counted } from '#runtime';
import { listQuery } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { TextArea } from '../parts/fields.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty } from '../parts/lists.js';
import { SECTIONS } from '../parts/masthead.js';
import { Pager } from '../parts/pager.js';
import type { Visit } from '../visit.js';
import { ImpactCard } from './impact.js';
import { approvalPath, commitPath } from './paths.js';
import { HistoryLink } from './repository-parts.js';

export async function approvalPage(visit: Visit, id: number): Promise<JSX.Element> {
  const query = listQuery(visit, { order: 'ObjectType' });
  const { pendingDeployments: due, paging, position } = await visit.ask('listDue', [id], { query });
  const impact = visit.may('readImpact')
    ? await visit.ask('readImpact', [], { query: { commitId: id } })
    : IMPACT_WITHHELD;

  const title = `Approve commit ${id}`;
  return (
    <Layout title={title} section={SECTIONS.commits}>
      <Heading
        title={title}
        parent={{ label: `Commit ${id}`, path: commitPath(id) }}
        about={`All that comes into force in ${visit.company} when commit ${id} is deployed, with what earlier commits left pending.`}
      />
      <ImpactCard {...impact} />
      {due.map((change) => (
        <ChangeCard change={change} sides={['Deployed', `Commit ${id}`]} title={<HistoryLink change={change} />} />
      ))}
      <Pager path={approvalPath(id)} paging={paging} shown={due.length} />
      {paging.size === 0 ? (
        <Empty title="Nothing to approve">Deploying this commit would change nothing.</Empty>
      ) : (
        visit.maySubmit('approve') && (
          <Form
            action={approvalPath(id)}
            hidden={{ reviewedAt: visit.form.seen('reviewedAt', `${position}`) }}
            class="card padded"
          >
            <TextArea
              name="comment"
              label="Comment"
              hint={`You approve ${counted(paging.size!, 'change')}. That does not deploy anything.`}
            />
            <SubmitOrCancel label="Approve" cancelTo={commitPath(id)} />
          </Form>
        )
      )}
    </Layout>
  );
}
