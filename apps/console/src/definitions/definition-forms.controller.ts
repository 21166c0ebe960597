import { Id, type Answer } from '#api';
import { ApiError } from '#contract';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { definitionPage, newDefinitionPage } from './definition-pages.js';
import { DUTIES, fingerprintOf, MODULES, type Definition, type Kind } from './kinds.js';

const FIELDS = ['name', 'description', 'requiredUserLevel'];

abstract class DefinitionForms {
  protected abstract readonly kind: Kind;

  @PageAt('new')
  newForm(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, newDefinitionPage(visit, this.kind));
  }

  @FormAt('new')
  create(@CurrentVisit() visit: Visit): Promise<Answer> {
    const create = async (): Promise<string> => {
      await visit.ask(this.kind.operations.create, [visit.form.entries(FIELDS)]);
      return visit.href(this.kind.section.path, done('created'));
    };
    return submit(visit, create, () => newDefinitionPage(visit, this.kind));
  }

  @FormAt(':id/edit')
  update(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const update = async (): Promise<string> => {
      await visit.ask(this.kind.operations.update, [id, visit.form.entries(FIELDS, await this.asShown(visit, id))]);
      return visit.href(`${this.kind.section.path}/${id}`, done('saved'));
    };
    return submit(visit, update, () => definitionPage(visit, this.kind, id));
  }

  @FormAt(':id/delete')
  delete(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const remove = async (): Promise<string> => {
      await this.asShown(visit, id);
      await visit.ask(this.kind.operations.delete, [id]);
      return visit.href(this.kind.section.path, done('deleted'));
    };
    return submit(visit, remove, () => definitionPage(visit, this.kind, id));
  }

  /** What is stored, provided that it is still what the form's page showed. */
  private async asShown(visit: Visit, id: number): Promise<Definition> {
    const stored = await this.kind.read(visit, id);
    if (visit.form.text('fingerprint') !== fingerprintOf(stored)) throw new ApiError('staleForm', [stored.name]);
    return stored;
  }
}

@ConsoleController(DUTIES.formsPath)
export class DutyFormsController extends DefinitionForms {
  protected readonly kind = DUTIES;
}

@ConsoleController(MODULES.formsPath)
export class ModuleFormsController extends DefinitionForms {
  protected readonly kind = MODULES;
}
