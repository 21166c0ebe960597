import type { JSX } from 'preact';
import { Refusal } from '#catalog';
import { bind } from '#rambase';
import type { Answer } from '../../http/answer.js';
import { Id } from '../../http/parameters.js';
import { CommitReference } from '../../repository/repository.dto.js';
import { DutyReference } from '../../templates/role-template.dto.js';
import { API } from '../endpoints.js';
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
      await visit.ask(API.templateDuties.add, [id, chosenDuty(visit)], visit.form.precondition);
      return visit.href(actionPath(id, 'add-duty'), { ...placeInList(visit), ...done('added') });
    };
    return submit(visit, add, () => addDutyPage(visit, id));
  }

  @FormAt('remove-duty')
  removeDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask(API.templateDuties.remove, [id, chosenDuty(visit).dutyId], visit.form.precondition);
      return visit.href(templatePath(id), { ...placeInList(visit), ...done('removed') });
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }

  @FormAt('delete')
  delete(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask(API.templates.delete, [id], visit.form.precondition);
      return visit.href(SECTIONS.templates.path, done('deleted'));
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }

  @FormAt('discard')
  discard(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const discard = async (): Promise<string> => {
      const { roleTemplate } = await visit.ask(API.versions.discard, [id], visit.form.precondition);
      return visit.href(roleTemplate ? templatePath(id) : SECTIONS.templates.path, done('discarded'));
    };
    return submit(visit, discard, () => templateOrHistory(visit, id));
  }

  @FormAt('restore')
  restore(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const restore = async (): Promise<string> => {
      const commit = bind(CommitReference, visit.form.entries(['commitId']));
      const { roleTemplate } = await visit.ask(API.versions.restore, [id, commit], visit.form.precondition);
      return visit.href(roleTemplate ? templatePath(id) : historyPath(id), done('restored'));
    };
    return submit(visit, restore, () => historyPage(visit, id));
  }
}

const chosenDuty = ({ form }: Visit): DutyReference => bind(DutyReference, form.entries(['dutyId']));

/** A deleted template has only its history left to show a refusal on. */
function templateOrHistory(visit: Visit, id: number): Promise<JSX.Element> {
  return templatePage(visit, id).catch((error: unknown) => {
    if (error instanceof Refusal && visit.may(API.versions.history)) return historyPage(visit, id);
    throw error;
  });
}
