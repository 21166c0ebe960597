import type { ComponentChildren, JSX } from 'preact';
import { api, type Fields } from '#api';
import { ApiError } from '#contract';
import { notice, useVisit, type Parameters, type Submission, type Visit } from '../http/index.js';
import { Field, Form, Hidden } from '../parts/index.js';

const ASSIGNED = notice('assigned', 'Assigned.');
const HELD = notice('held', 'The user already holds that role for all of that time, so nothing was changed.');

/** `children` is the field that names the other party: a role, or a user. */
export function AssignForm({ action, children }: { action: string; children: ComponentChildren }): JSX.Element {
  return (
    <Form action={action} class="card padded fields">
      {children}
      <Field name="validFrom" label="First day" type="date" hint="Empty: from now." />
      <Field name="validTo" label="Last day" type="date" hint="Empty: no end." />
      <Field name="comment" label="Comment" />
      <ExceptionField />
      <button class="primary">Assign</button>
    </Form>
  );
}

type Finder = (name: string) => Promise<{ id?: number }>;

export async function idNamedIn({ form }: Visit, field: string, find: Finder): Promise<number> {
  const name = form.text(field)?.trim();
  if (!name) throw new ApiError('required', [field]);
  const { id } = await find(name);
  if (id === undefined) throw new ApiError('unknownReference', [field, name]);
  return id;
}

/** Assigning what is already held records nothing, its dates included, and the notice must not claim otherwise. */
export async function assign(visit: Visit, roleId: number, userId: number): Promise<Parameters> {
  const query = { $filter: `UserId eq ${userId}`, $top: '$max' };
  const { userAssignments: before } = await visit.ask(api.assignments.list, [roleId], { query });
  const fields = [...visit.form.entries(['validFrom', 'validTo', 'comment']), ...exceptionIn(visit.form)];
  const { userAssignment } = await visit.ask(api.assignments.create, [roleId, [...fields, ['user', { userId }]]]);
  const wasHeld = before.some(({ userAssignmentId }) => userAssignmentId === userAssignment.userAssignmentId);
  return wasHeld ? HELD : ASSIGNED;
}

const termsOf = (form: Submission): string =>
  JSON.stringify(['role', 'username', 'validFrom', 'validTo'].map((name) => form.text(name)));

/** Offered only once the conflict has been shown. */
export function ExceptionField(): JSX.Element | null {
  const { form } = useVisit();
  if (form.refusal?.code !== 'wouldViolate') return null;
  return (
    <>
      <Hidden values={{ refusedTerms: termsOf(form) }} />
      <Field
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
