import { api, Id, type Answer } from '#api';
import type { ObjectType } from '#catalog';
import { definitionPage } from '../definitions/definition-pages.js';
import { DUTIES, MODULES } from '../definitions/kinds.js';
import { done } from '../parts/outcome.js';
import { ConsoleController, CurrentVisit, FormAt, submit, type PageMaker } from '../routes.js';
import { templatePage } from '../templates/template-page.js';
import type { Visit } from '../visit.js';
import { historyPage, orHistory } from './history-page.js';
import { formsPath, historyPath, objectPath, SECTION_OF } from './paths.js';

/** The buttons that take a working copy back. Each sends the ETag that its page was drawn from. */
abstract class VersionForms {
  protected abstract readonly type: ObjectType;
  protected abstract readonly page: PageMaker;

  @FormAt(':id/discard')
  discard(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const object = { type: this.type, id };
    const discard = async (): Promise<string> => {
      const isLeft =
        this.type in (await visit.ask(api.versions[object.type].discard, [object.id], visit.form.precondition));
      return visit.href(isLeft ? objectPath(object) : SECTION_OF[this.type].path, done('discarded'));
    };
    return submit(visit, discard, () => orHistory(visit, object, this.page));
  }

  @FormAt(':id/restore')
  restore(@CurrentVisit() visit: Visit, @Id('id') id: number): Promise<Answer> {
    const object = { type: this.type, id };
    const restore = async (): Promise<string> => {
      const commit = visit.form.entries(['commitId']);
      const isLeft =
        this.type in (await visit.ask(api.versions[object.type].restore, [object.id, commit], visit.form.precondition));
      return visit.href(isLeft ? objectPath(object) : historyPath(object), done('restored'));
    };
    return submit(visit, restore, () => historyPage(visit, object));
  }
}

@ConsoleController(formsPath('roleTemplate'))
export class TemplateVersionFormsController extends VersionForms {
  protected readonly type = 'roleTemplate';
  protected readonly page = templatePage;
}

@ConsoleController(formsPath('duty'))
export class DutyVersionFormsController extends VersionForms {
  protected readonly type = 'duty';
  protected readonly page: PageMaker = (visit, id) => definitionPage(visit, DUTIES, id);
}

@ConsoleController(formsPath('module'))
export class ModuleVersionFormsController extends VersionForms {
  protected readonly type = 'module';
  protected readonly page: PageMaker = (visit, id) => definitionPage(visit, MODULES, id);
}
