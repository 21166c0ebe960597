import type { JSX } from 'preact';
import { Id, type Answer, type Fields } from '#api';
import { Refusal } from '#catalog';
import { placeInList } from '../list-query.js';
import { SECTIONS } from '../parts/masthead.js';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { addDutyPage } from './add-duty-page.js';
import { historyPage } from './history-page.js';
import { actionPath, historyPath, templatePath } from './paths.js';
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

  @FormAt('discard')
  discard(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const discard = async (): Promise<string> => {
      const { roleTemplate } = await visit.ask('discard', [id], visit.form.precondition);
      return visit.href(roleTemplate ? templatePath(id) : SECTIONS.templates.path, done('discarded'));
    };
    return submit(visit, discard, () => templateOrHistory(visit, id));
  }

  @FormAt('restore')
  restore(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const restore = async (): Promise<string> => {
      const commit = visit.form.entries(['commitId']);
      const { roleTemplate } = await visit.ask('restore', [id, commit], visit.form.precondition);
      return visit.href(roleTemplate ? templatePath(id) : historyPath(id), done('restored'));
    };
    return submit(visit, restore, () => historyPage(visit, id));
  }
}

const chosenDuty = ({ form }: Visit): Fields => form.entries(['dutyId']);

/** A deleted template has only its history left to show a refusal on. */
function templateOrHistory(visit: Visit, id: number): Promise<JSX.Element> {
  return templatePage(visit, id).catch((error: unknown) => {
    if (error instanceof Refusal && visit.may('listHistory')) return historyPage(visit, id);
    throw error;
  });
}
