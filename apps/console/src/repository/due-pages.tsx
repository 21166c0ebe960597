import type { JSX } from 'preact';
import { api } from '#api';
import { counted, digestOf } from '#runtime';
import { listQuery } from '../list-query.js';
import { ChangeCard } from '../parts/differences.js';
import { TextArea } from '../parts/fields.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty } from '../parts/lists.js';
import { Pager } from '../parts/pager.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { ImpactCard, impactOfCommit, type Reported } from './impact.js';
import { approvalPath, commitPath, deploymentPath } from './paths.js';
import { HistoryLink } from './repository-parts.js';

// An approval and a deployment are decided on the same sight: all that deploying a commit would put in force.

/** Differs once other violations would arise, so that force accepts none unseen. */
export const violationsMark = ({ impact }: Reported): string =>
  digestOf(JSON.stringify([impact?.newViolations, impact?.violations]));

interface Sight extends Reported {
  count: number;
  position: number;
}

async function duePage(
  visit: Visit,
  id: number,
  { verb, path }: { verb: string; path: string },
  decision: (sight: Sight) => JSX.Element | false,
): Promise<JSX.Element> {
  const query = listQuery(visit, { order: 'ObjectType' });
  const { pendingDeployments: due, paging, position } = await visit.ask(api.approvals.due, [id], { query });
  const reported = await impactOfCommit(visit, id);

  const title = `${verb} commit ${id}`;
  return (
    <Layout title={title} section={SECTIONS.commits}>
      <Heading
        title={title}
        parent={{ label: `Commit ${id}`, path: commitPath(id) }}
        about={`All that comes into force in ${visit.company} when commit ${id} is deployed, with what earlier commits left pending.`}
      />
      <ImpactCard {...reported} company={visit.company!} />
      {due.map((change) => (
        <ChangeCard change={change} sides={['Deployed', `Commit ${id}`]} title={<HistoryLink change={change} />} />
      ))}
      <Pager path={path} paging={paging} shown={due.length} />
      {paging.size === 0 ? (
        <Empty title={`Nothing to ${verb.toLowerCase()}`}>Deploying this commit would change nothing.</Empty>
      ) : (
        decision({ ...reported, count: paging.size!, position })
      )}
    </Layout>
  );
}

export async function approvalPage(visit: Visit, id: number): Promise<JSX.Element> {
  const mayApprove = visit.maySubmit(api.approvals.approve);
  const { reason: bar } = mayApprove ? await visit.ask(api.approvals.whyNot, [id]) : { reason: null };
  return duePage(visit, id, { verb: 'Approve', path: approvalPath(id) }, ({ count, position }) =>
    bar ? (
      <p class="notice warning">{bar}.</p>
    ) : (
      mayApprove && (
        <Form
          action={approvalPath(id)}
          hidden={{ reviewedAt: visit.form.seen('reviewedAt', `${position}`) }}
          class="card padded"
        >
          <TextArea
            name="comment"
            label="Comment"
            hint={`You approve ${counted(count, 'change')}. That does not deploy anything.`}
          />
          <SubmitOrCancel label="Approve" cancelTo={commitPath(id)} />
        </Form>
      )
    ),
  );
}

export function deploymentPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require(api.repository.deploy);
  const { company } = visit;
  return duePage(visit, id, { verb: 'Deploy', path: deploymentPath(id) }, (sight) => (
    <Form action={deploymentPath(id)} class="card padded">
      <p>
        This puts {counted(sight.count, 'change')} in force in {company}, and in no other company.
      </p>
      {!!sight.impact?.newViolations && (
        <label class="tick">
          <input type="checkbox" name="acceptedViolations" value={violationsMark(sight)} />
          Deploy although users get duties that conflict
        </label>
      )}
      <SubmitOrCancel label={`Deploy in ${company}`} cancelTo={commitPath(id)} />
    </Form>
  ));
}
