import type { JSX } from 'preact';
import { api, END_ASSIGNMENT, Id, Ids, type Answer } from '#api';
import type { AssignmentId } from '#catalog';
import { ApiError } from '#contract';
import { done } from '../parts/outcome.js';
import { SECTIONS } from '../parts/sections.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { editableOf, editAssignmentPage, exceptionIn } from './assignment-forms.js';
import { assignmentsPage } from './assignments-page.js';
import { rolePath, userPath } from './paths.js';
import { rolePage } from './role-pages.js';
import { userPage } from './user-page.js';

const ONE = 'roles/:roleId/assignments/:userAssignmentId';

@ConsoleController('console')
export class AssignmentFormsController {
  @FormAt('users/:userId/assign')
  giveRole(@CurrentVisit() visit: Visit, @Id('userId') userId: number): Promise<Answer> {
    const act = async (): Promise<string> => {
      const roleId = await idNamedIn(visit, 'role', (name) => visit.ask(api.queries.findTemplate, [name, 'deployed']));
      return visit.href(userPath(userId), await assign(visit, roleId, userId));
    };
    return submit(visit, act, () => userPage(visit, userId));
  }

  @FormAt('roles/:roleId/assign')
  addHolder(@CurrentVisit() visit: Visit, @Id('roleId') roleId: number): Promise<Answer> {
    const act = async (): Promise<string> => {
      const userId = await idNamedIn(visit, 'username', (username) => visit.ask(api.queries.findUser, [username]));
      return visit.href(rolePath(roleId), await assign(visit, roleId, userId));
    };
    return submit(visit, act, () => rolePage(visit, roleId));
  }

  @PageAt(`${ONE}/edit`)
  editForm(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<Answer> {
    return show(visit, editAssignmentPage(visit, id));
  }

  @FormAt(`${ONE}/edit`)
  update(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<Answer> {
    const update = async (): Promise<string> => {
      const fields = [...visit.form.changed(['validTo', 'comment']), ...exceptionIn(visit.form)];
      const { userAssignment, etag } = await visit.ask(api.assignments.read, [id]);
      const precondition = visit.form.preconditionBeside(editableOf(userAssignment, visit), etag!);
      await visit.ask(api.assignments.update, [id, fields], precondition);
      return visit.href(userPath(userAssignment.user.userId), done('saved'));
    };
    return submit(visit, update, () => editAssignmentPage(visit, id));
  }

  /** It leads back to the page that the button was on. */
  @FormAt(`${ONE}/end`)
  async end(@CurrentVisit() visit: Visit, @Ids() id: AssignmentId): Promise<Answer> {
    const { userId } = (await visit.ask(api.assignments.read, [id])).userAssignment.user;
    const on = visit.form.text('on');
    const [path, page]: [string, () => Promise<JSX.Element>] =
      on === 'user'
        ? [userPath(userId), () => userPage(visit, userId)]
        : on === 'role'
          ? [rolePath(id.roleId), () => rolePage(visit, id.roleId)]
          : [SECTIONS.assignments.path, () => assignmentsPage(visit)];
    const end = async (): Promise<string> => {
      await visit.ask(api.assignments.run, [id, END_ASSIGNMENT, {}]);
      return visit.href(path, done('ended'));
    };
    return submit(visit, end, page);
  }
}

async function idNamedIn(
  { form }: Visit,
  field: string,
  find: (name: string) => Promise<{ id?: number }>,
): Promise<number> {
  const name = form.text(field)?.trim();
  if (!name) throw new ApiError('required', [field]);
  const { id } = await find(name);
  if (id === undefined) throw new ApiError('unknownReference', [field, name]);
  return id;
}

/** Assigning what is already held records nothing, its dates included, and the notice must not claim otherwise. */
async function assign(visit: Visit, roleId: number, userId: number): Promise<{ done: string }> {
  const query = { $filter: `UserId eq ${userId}`, $top: '$max' };
  const { userAssignments: before } = await visit.ask(api.assignments.list, [roleId], { query });
  const fields = [...visit.form.entries(['validFrom', 'validTo', 'comment']), ...exceptionIn(visit.form)];
  const { userAssignment } = await visit.ask(api.assignments.create, [roleId, [...fields, ['user', { userId }]]]);
  const wasHeld = before.some(({ userAssignmentId }) => userAssignmentId === userAssignment.userAssignmentId);
  return done(wasHeld ? 'held' : 'assigned');
}
