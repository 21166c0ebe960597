import { api, Id, USER_OPERATIONS, type Answer, type Fields } from '#api';
import { ApiError } from '#contract';
import { wholeNumber } from '#rambase';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { userPath } from './paths.js';
import { editedUser, editUserPage, newUserPage } from './user-form-pages.js';
import { userPage } from './user-page.js';

@ConsoleController('console/users')
export class UserFormsController {
  @PageAt('new')
  newForm(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, newUserPage(visit));
  }

  @FormAt('new')
  create(@CurrentVisit() visit: Visit): Promise<Answer> {
    const create = async (): Promise<string> => {
      const { user } = await visit.ask(api.users.create, [userEntries(visit)]);
      return visit.href(userPath(user.userId), done('created'));
    };
    return submit(visit, create, () => newUserPage(visit));
  }

  @PageAt(':userId/edit')
  editForm(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<Answer> {
    return show(visit, editUserPage(visit, id));
  }

  @FormAt(':userId/edit')
  update(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<Answer> {
    const update = async (): Promise<string> => {
      const { shown, etag } = await editedUser(visit, id);
      await visit.ask(api.users.update, [id, userEntries(visit)], visit.form.preconditionBeside(shown, etag));
      return visit.href(userPath(id), done('saved'));
    };
    return submit(visit, update, () => editUserPage(visit, id));
  }

  @FormAt(':userId/status')
  setStatus(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<Answer> {
    const run = async (): Promise<string> => {
      const operationId = wholeNumber('apiOperationId', visit.form.text('apiOperationId') ?? '');
      const wanted = USER_OPERATIONS.find(({ apiOperationId }) => apiOperationId === operationId)?.status;
      await visit
        .ask(api.users.run, [id, operationId, {}], { ifMatch: visit.form.text('etag') })
        .catch(async (error: unknown) => {
          // The second click of a double click is stale, but finds it done.
          const isStale = ApiError.from(error)?.code === 'staleRevision';
          if (!isStale || (await visit.ask(api.users.read, [id])).user.status !== wanted) throw error;
        });
      return visit.href(userPath(id), done('saved'));
    };
    return submit(visit, run, () => userPage(visit, id));
  }
}

function userEntries({ form }: Visit): Fields {
  const oneTimePassword = Object.fromEntries(form.changed(['email', 'mobilePhone']));
  return [
    ...form.changed(['firstName', 'name', 'userLevel']),
    ['authentication', { ...Object.fromEntries(form.changed(['username'])), oneTimePassword }],
  ];
}
