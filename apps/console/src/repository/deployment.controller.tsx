import type { JSX } from 'preact';
import { api, Id } from '#api';
import { ApiError } from '#contract';
import { counted, digestOf } from '#runtime';
import { ConsoleController, CurrentVisit, FormAt, notice, PageAt, type Visit } from '../http/index.js';
import { ChangeCard, commitPath, Empty, Field, FormCard, Heading, HistoryLink, Layout, Pager } from '../parts/index.js';
import { readList, SECTIONS, type List } from '../parts/index.js';
import { ImpactCard, impactOfCommit, type Reported } from './impact.js';

const APPROVED = notice(
  'approved',
  'Approved. It comes into force when it is deployed, or when its promotion is run again.',
);
const DEPLOYED = notice('deployed', 'Deployed. It is in force in this company.');

/** Differs once other violations would arise, so that force accepts none unseen. */
const violationsMark = ({ impact }: Reported): string =>
  digestOf(JSON.stringify([impact?.newViolations, impact?.violations]));

type Decision = (due: List, reported: Reported) => JSX.Element | false;

/** An approval and a deployment are decided on the same page: all that deploying a commit would put in force. */
async function decisionPage(visit: Visit, id: number, verb: string, decision: Decision): Promise<JSX.Element> {
  const due = await readList(visit, api.approvals.due, [id], { path: visit.path, order: 'ObjectType' });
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
      {due.items.map((change) => (
        <ChangeCard change={change} sides={['Deployed', `Commit ${id}`]} title={<HistoryLink {...change} />} />
      ))}
      <Pager list={due} />
      {due.paging.size === 0 ? (
        <Empty title={`Nothing to ${verb.toLowerCase()}`}>Deploying this commit would change nothing.</Empty>
      ) : (
        decision(due, reported)
      )}
    </Layout>
  );
}

@ConsoleController('console/commits/:commitId')
export class DeploymentController {
  @PageAt('approval')
  async approvalPage(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<JSX.Element> {
    const mayApprove = visit.maySubmit(api.approvals.approve);
    const whyNot = mayApprove && (await visit.ask(api.approvals.whyNot, [id])).reason;

    return decisionPage(visit, id, 'Approve', ({ paging, position }) => {
      if (!mayApprove) return false;
      if (whyNot) return <p class="notice warning">{whyNot}.</p>;
      const hint = `You approve ${counted(paging.size!, 'change')}. That does not deploy anything.`;
      return (
        <FormCard submit="Approve" cancelTo={commitPath(id)} seen={{ reviewedAt: `${position}` }} isWide>
          <Field name="comment" label="Comment" rows={3} hint={hint} />
        </FormCard>
      );
    });
  }

  @FormAt('approval')
  async approve(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<string> {
    await visit.ask(api.approvals.approve, [id, visit.form.entries(['comment', 'reviewedAt'])]);
    return visit.href(commitPath(id), APPROVED);
  }

  @PageAt('deployment')
  deploymentPage(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<JSX.Element> {
    visit.require(api.repository.deploy);
    return decisionPage(visit, id, 'Deploy', ({ paging }, reported) => (
      <FormCard submit={`Deploy in ${visit.company}`} cancelTo={commitPath(id)} isWide>
        <p>
          This puts {counted(paging.size!, 'change')} in force in {visit.company}, and in no other company.
        </p>
        {!!reported.impact?.newViolations && (
          <label class="tick">
            <input type="checkbox" name="acceptedViolations" value={violationsMark(reported)} />
            Deploy although users get duties that conflict
          </label>
        )}
      </FormCard>
    ));
  }

  @FormAt('deployment')
  async deploy(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<string> {
    const accepted = visit.form.text('acceptedViolations');
    const force = accepted !== undefined;
    if (force && accepted !== violationsMark(await impactOfCommit(visit, id))) {
      throw new ApiError('staleForm', [visit.company!]);
    }
    const { deployment } = await visit.ask(api.repository.deploy, [{ commitId: id, force }]);
    if (!deployment.isRecorded) throw new ApiError('staleForm', [visit.company!]);
    return visit.href(commitPath(id), DEPLOYED);
  }
}
