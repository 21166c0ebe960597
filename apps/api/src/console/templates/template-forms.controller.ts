import { bind } from '#rambase';
import type { Answer } from '../../http/answer.js';
import { Id } from '../../http/parameters.js';
import { CreateRoleTemplate, UpdateRoleTemplate } from '../../templates/role-template.dto.js';
import { API } from '../endpoints.js';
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
      const { roleTemplate } = await visit.ask(API.templates.create, [
        bind(CreateRoleTemplate, templateEntries(visit)),
      ]);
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
      const { roleTemplate: stored } = await visit.ask(API.templates.read, [id]);
      const input = bind(UpdateRoleTemplate, templateEntries(visit, stored));
      await visit.ask(API.templates.update, [id, input], visit.form.precondition);
      return visit.href(templatePath(id), done('saved'));
    };
    return submit(visit, update, () => editTemplatePage(visit, id));
  }
}

function templateEntries({ form }: Visit, stored?: Record<string, unknown>): [string, unknown][] {
  return [
    ...form.entries(['name', 'description', 'type', 'requiredUserLevel'], stored),
    ['requiredModule', Object.fromEntries(form.entries(['moduleId']))],
  ];
}
