import type { ComponentChildren, JSX } from 'preact';
import { api, type Fields } from '#api';
import type { AssignmentId } from '#catalog';
import type { UserAssignment } from '#contract';
import { TextArea, TextField } from '../parts/fields.js';
import { Form, Hidden, SubmitOrCancel } from '../parts/forms.js';
import { Facts, Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import { Edge, lastDayOf } from '../parts/times.js';
import type { Submission } from '../submission.js';
import { useVisit, type Visit } from '../visit.js';
import { roleNameOf } from './assignment-table.js';
import { assignmentActionPath, userPath } from './paths.js';

/** `children` is the field that names the other party: a role, or a user. */
export function AssignForm({ action, children }: { action: string; children: ComponentChildren }): JSX.Element {
  return (
    <Form action={action} class="card padded fields">
      {children}
      <TextField name="validFrom" label="First day" type="date" hint="Empty: from now." />
      <TextField name="validTo" label="Last day" type="date" hint="Empty: no end." />
      <TextField name="comment" label="Comment" />
      <ExceptionField />
      <button class="primary">Assign</button>
    </Form>
  );
}

const termsOf = (form: Submission): string =>
  JSON.stringify(['role', 'username', 'validFrom', 'validTo'].map((name) => form.text(name)));

/** Offered only once the conflict has been shown. */
function ExceptionField(): JSX.Element | null {
  const { form } = useVisit();
  if (form.refusal?.code !== 'wouldViolate') return null;
  return (
    <>
      <Hidden values={{ refusedTerms: termsOf(form) }} />
      <TextField
        name="exceptionReason"
        label="Reason for an exception"
        hint="To accept the conflict, say why. It is recorded."
      />
    </>
  );
}

/** A reason counts only for the user, role and dates whose conflict was shown. Other terms are judged without it. */
export const exceptionIn = (form: Submission): Fields =>
  form.text('refusedTerms') === termsOf(form) ? form.entries(['exceptionReason']) : [];

/** The fields as the form shows them. One that comes back the same is not sent, so an end at noon stays at noon. */
export const editableOf = ({ validTo, comment }: UserAssignment, { timeZone }: Visit): Record<string, string> => ({
  validTo: validTo ? lastDayOf(validTo, timeZone) : '',
  comment: comment ?? '',
});

export async function editAssignmentPage(visit: Visit, id: AssignmentId): Promise<JSX.Element> {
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
      <Form
        action={assignmentActionPath(id, 'edit')}
        shown={shown}
        hidden={{ etag: visit.form.seen('etag', etag!) }}
        class="card padded narrow"
      >
        <Facts facts={facts} />
        <TextField name="validTo" label="Last day" type="date" value={shown.validTo} hint="Empty: no end." />
        <TextArea name="comment" label="Comment" value={shown.comment} />
        <ExceptionField />
        <SubmitOrCancel label="Save" cancelTo={userPath(user.userId)} />
      </Form>
    </Layout>
  );
}
