import { api, Id, type Answer, type Fields } from '#api';
import { done } from '../parts/outcome.js';
import { formsPath } from '../repository/paths.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { conflictsPage } from './conflicts-page.js';
import { definitionPage, newDefinitionPage } from './definition-pages.js';
import { tickedIn } from './duty-ticks.js';
import { DUTIES, MODULES, type Kind } from './kinds.js';
import { dutyPath } from './paths.js';

function definitionEntries({ form }: Visit, stored?: Record<string, unknown>): Fields {
  const permissions = form
    .text('permissions')
    ?.split('\n')
    .filter((line) => line.trim());
  const fields = form.entries(['name', 'description', 'requiredUserLevel'], stored);
  return permissions ? [...fields, ['permissions', permissions]] : fields;
}

abstract class DefinitionForms {
  protected abstract readonly kind: Kind;

  @PageAt('new')
  newForm(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, newDefinitionPage(visit, this.kind));
  }

  @FormAt('new')
  create(@CurrentVisit() visit: Visit): Promise<Answer> {
    const create = async (): Promise<string> => {
      await visit.ask(this.kind.operations.create, [definitionEntries(visit)]);
      return visit.href(this.kind.section.path, done('created'));
    };
    return submit(visit, create, () => newDefinitionPage(visit, this.kind));
  }

  @FormAt(':id/edit')
  update(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const update = async (): Promise<string> => {
      const fields = definitionEntries(visit, await this.kind.read(visit, id));
      await visit.ask(this.kind.operations.update, [id, fields], visit.form.precondition);
      return visit.href(`${this.kind.section.path}/${id}`, done('saved'));
    };
    return submit(visit, update, () => definitionPage(visit, this.kind, id));
  }

  @FormAt(':id/delete')
  delete(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await visit.ask(this.kind.operations.delete, [id], visit.form.precondition);
      return visit.href(this.kind.section.path, done('deleted'));
    };
    return submit(visit, remove, () => definitionPage(visit, this.kind, id));
  }
}

@ConsoleController(formsPath('duty'))
export class DutyFormsController extends DefinitionForms {
  protected readonly kind = DUTIES;

  @PageAt(':id/conflicts')
  conflictsForm(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    return show(visit, conflictsPage(visit, id));
  }

  @FormAt(':id/conflicts')
  chooseConflicts(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const save = async (): Promise<string> => {
      await visit.ask(api.duties.update, [id, [['conflictsWith', tickedIn(visit.form)]]], visit.form.precondition);
      return visit.href(dutyPath(id), done('saved'));
    };
    return submit(visit, save, () => conflictsPage(visit, id));
  }
}

@ConsoleController(formsPath('module'))
export class ModuleFormsController extends DefinitionForms {
  protected readonly kind = MODULES;
}
