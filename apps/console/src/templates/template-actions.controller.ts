import type { JSX } from 'preact';
import { Id, type Answer, type Fields } from '#api';
import { placeInList } from '../list-query.js';
import { SECTIONS } from '../parts/masthead.js';
import { done } from '../parts/outcome.js';
import { orHistory } from '../repository/history-page.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { addDutyPage } from './add-duty-page.js';
import { actionPath, templatePath } from './paths.js';
import { templatePage } from './template-page.js';

/** The buttons on a template's pages. Each sends the ETag that its page was drawn from. */
@ConsoleController('console/role-templates/:roleTemplateId')
export class TemplateActionsController {
  @PageAt('add-duty')
  chooseDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    return show(visit, addDutyPage(visit, id));
  }

  @FormAt('add-duty')
  addDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const add = async (): Promise<string> => {
      await visit.ask('addDuty', [id, chosenDuty(visit)], visit.form.precondition);
      return visit.href(actionPath(id, 'add-duty'), { ...placeInList(visit), ...done('added') });
    };
    return submit(visit, add, () => addDutyPage(visit, id));
  }

  @FormAt('remove-duty')
  removeDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask('removeDuty', [id, chosenDuty(visit)], visit.form.precondition);
      return visit.href(templatePath(id), { ...placeInList(visit), ...done('removed') });
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }

  @FormAt('delete')
  delete(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask('deleteTemplate', [id], visit.form.precondition);
      return visit.href(SECTIONS.templates.path, done('deleted'));
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }
}

const chosenDuty = ({ form }: Visit): Fields => form.entries(['dutyId']);

const templateOrHistory = (visit: Visit, id: number): Promise<JSX.Element> =>
  orHistory(visit, { type: 'roleTemplate', id }, templatePage);
