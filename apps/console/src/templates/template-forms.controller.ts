import { api, COPY_TEMPLATE, Id, type Answer, type Fields } from '#api';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { copyTemplatePage, editTemplatePage, newTemplatePage } from './form-pages.js';
import { actionPath, templatePath } from './paths.js';

@ConsoleController('console/role-templates')
export class TemplateFormsController {
  @PageAt('new')
  newForm(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, newTemplatePage(visit));
  }

  @FormAt('new')
  create(@CurrentVisit() visit: Visit): Promise<Answer> {
    const create = async (): Promise<string> => {
      const { roleTemplate } = await visit.ask(api.templates.create, [templateEntries(visit)]);
      return visit.href(actionPath(roleTemplate.roleTemplateId, 'duties'), done('created'));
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
      const { roleTemplate: stored } = await visit.ask(api.templates.read, [id]);
      await visit.ask(api.templates.update, [id, templateEntries(visit, stored)], visit.form.precondition);
      return visit.href(templatePath(id), done('saved'));
    };
    return submit(visit, update, () => editTemplatePage(visit, id));
  }

  @PageAt(':roleTemplateId/copy')
  copyForm(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    return show(visit, copyTemplatePage(visit, id));
  }

  @FormAt(':roleTemplateId/copy')
  copy(@CurrentVisit() visit: Visit, @Id('roleTemplateId') id: number): Promise<Answer> {
    const copy = async (): Promise<string> => {
      const { operationInstance } = await visit.ask(
        api.templateOperations.run,
        [id, COPY_TEMPLATE, visit.form.entries(['name'])],
        visit.form.precondition,
      );
      return visit.href(templatePath(operationInstance.objectReference.objectId), done('copied'));
    };
    return submit(visit, copy, () => copyTemplatePage(visit, id));
  }
}

function templateEntries({ form }: Visit, stored?: Record<string, unknown>): Fields {
  return [
    ...form.entries(['name', 'description', 'type', 'requiredUserLevel'], stored),
    ['requiredModule', Object.fromEntries(form.entries(['moduleId']))],
  ];
}
