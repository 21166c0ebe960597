import { Id, type Answer, type Fields } from '#api';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { editTemplatePage, newTemplatePage } from './form-pages.js';
import { templatePath } from './paths.js';

@ConsoleController('console/role-templates')
export class TemplateFormsController {
  @PageAt('new')
  newForm(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, newTemplatePage(visit));
  }

  @FormAt('new')
  create(@CurrentVisit() visit: Visit): Promise<Answer> {
    const create = async (): Promise<string> => {
      const { roleTemplate } = await visit.ask('createTemplate', [templateEntries(visit)]);
      return visit.href(templatePath(roleTemplate.roleTemplateId), done('created'));
    };
    return submit(visit, create, () => newTemplatePage(visit));
  }

  @PageAt(':roleTemplateId/edit')
  editForm(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    return show(visit, editTemplatePage(visit, id));
  }

  @FormAt(':roleTemplateId/edit')
  update(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const update = async (): Promise<string> => {
      const { roleTemplate: stored } = await visit.ask('readTemplate', [id]);
      await visit.ask('updateTemplate', [id, templateEntries(visit, stored)], visit.form.precondition);
      return visit.href(templatePath(id), done('saved'));
    };
    return submit(visit, update, () => editTemplatePage(visit, id));
  }
}

function templateEntries({ form }: Visit, stored?: Record<string, unknown>): Fields {
  return [
    ...form.entries(['name', 'description', 'type', 'requiredUserLevel'], stored),
    ['requiredModule', Object.fromEntries(form.entries(['moduleId']))],
  ];
}
