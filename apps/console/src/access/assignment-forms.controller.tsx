import type { JSX } from 'preact';
import { api, END_ASSIGNMENT, Ids } from '#api';
import type { AssignmentId } from '#catalog';
import type { UserAssignment } from '#contract';
import { ConsoleController, CurrentVisit, FormAt, notice, PageAt, SAVED, type Visit } from '../http/index.js';
import { Edge, Facts, Field, FormCard, Heading, lastDayOf, Layout, rolePath, SECTIONS } from '../parts/index.js';
import { userPath } from '../parts/index.js';
import { ExceptionField, exceptionIn } from './assign-form.js';
import { assignmentsPage, roleNameOf } from './assignments-page.js';
import { rolePage } from './role-pages.controller.js';
import { userPage } from './user-page.controller.js';

const ENDED = notice('ended', 'The assignment has ended.');

/** The fields as the form shows them. One that comes back the same is not sent, so an end at noon stays at noon. */
const editableOf = ({ validTo, comment }: UserAssignment, { timeZone }: Visit): Record<string, string> => ({
  validTo: validTo ? lastDayOf(validTo, timeZone) : '',
  comment: comment ?? '',
});

/** The page that the button End was on. */
async function pageOfButton(
  visit: Visit,
  id: AssignmentId,
): Promise<{ path: string; draw: () => Promise<JSX.Element> }> {
  const { userId } = (await visit.ask(api.assignments.read, [id])).userAssignment.user;
  const on = visit.form.text('on');
  if (on === 'user') return { path: userPath(userId), draw: () => userPage(visit, userId) };
  if (on === 'role') return { path: rolePath(id.roleId), draw: () => rolePage(visit, id.roleId) };
  return { path: SECTIONS.assignments.path, draw: () => assignmentsPage(visit) };
}

@ConsoleController('console/roles/:roleId/assignments/:userAssignmentId')
export class AssignmentFormsController {
  @PageAt('edit')
  async editPage(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<JSX.Element> {
    visit.require(api.assignments.update);
    const { userAssignment: assignment, etag } = await visit.ask(api.assignments.read, [id]);
    const { user, validFrom, validTo } = assignment;
    const shown = editableOf(assignment, visit);
    visit.form.catchUp(shown);
    const facts = {
      Role: roleNameOf(assignment),
      From: <Edge time={validFrom} of="start" />,
      To: <Edge time={validTo} of="end" />,
    };
    return (
      <Layout title={`Assignment of ${user.username}`} section={SECTIONS.users}>
        <Heading title="Change assignment" parent={{ label: user.username!, path: userPath(user.userId) }} />
        <FormCard submit="Save" cancelTo={userPath(user.userId)} seen={{ etag }} shown={shown}>
          <Facts facts={facts} />
          <Field name="validTo" label="Last day" type="date" value={shown.validTo} hint="Empty: no end." />
          <Field name="comment" label="Comment" rows={3} value={shown.comment} />
          <ExceptionField />
        </FormCard>
      </Layout>
    );
  }

  @FormAt('edit')
  async edit(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<string> {
    const fields = [...visit.form.changed(['validTo', 'comment']), ...exceptionIn(visit.form)];
    const { userAssignment, etag } = await visit.ask(api.assignments.read, [id]);
    const precondition = visit.form.preconditionBeside(editableOf(userAssignment, visit), etag!);
    await visit.ask(api.assignments.update, [id, fields], precondition);
    return visit.href(userPath(userAssignment.user.userId), SAVED);
  }

  @FormAt('end', { page: async (visit, id) => (await pageOfButton(visit, id)).draw() })
  async end(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<string> {
    const { path } = await pageOfButton(visit, id);
    await visit.ask(api.assignments.run, [id, END_ASSIGNMENT, {}]);
    return visit.href(path, ENDED);
  }
}
