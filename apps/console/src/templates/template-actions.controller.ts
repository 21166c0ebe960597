import type { JSX } from 'preact';
import { api, Id, type Answer } from '#api';
import { wholeNumber } from '#rambase';
import { tickedIn } from '../definitions/duty-ticks.js';
import { placeInList } from '../list-query.js';
import { done } from '../parts/outcome.js';
import { SECTIONS } from '../parts/sections.js';
import { orHistory } from '../repository/history-page.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { comparisonPage } from './comparison-page.js';
import { chooseDutiesPage } from './duties-page.js';
import { templatePath } from './paths.js';
import { templatePage } from './template-page.js';

/** The buttons on a template's pages. Each sends the ETag that its page was drawn from. */
@ConsoleController('console/role-templates/:roleTemplateId')
export class TemplateActionsController {
  @PageAt('duties')
  dutiesForm(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    return show(visit, chooseDutiesPage(visit, id));
  }

  @FormAt('duties')
  chooseDuties(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const save = async (): Promise<string> => {
      await visit.ask(api.templates.update, [id, [['dutyIds', tickedIn(visit.form)]]], visit.form.precondition);
      return visit.href(templatePath(id), done('saved'));
    };
    return submit(visit, save, () => chooseDutiesPage(visit, id));
  }

  @PageAt('compare')
  compare(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    return show(visit, comparisonPage(visit, id));
  }

  @FormAt('remove-duty')
  removeDuty(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      const dutyId = wholeNumber('dutyId', visit.form.text('dutyId') ?? '');
      await visit.ask(api.templateDuties.remove, [id, dutyId], visit.form.precondition);
      return visit.href(templatePath(id), { ...placeInList(visit), ...done('removed') });
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }

  @FormAt('delete')
  delete(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask(api.templates.delete, [id], visit.form.precondition);
      return visit.href(SECTIONS.templates.path, done('deleted'));
    };
    return submit(visit, remove, () => templateOrHistory(visit, id));
  }
}

const templateOrHistory = (visit: Visit, id: number): Promise<JSX.Element> =>
  orHistory(visit, { type: 'roleTemplate', id }, templatePage);
