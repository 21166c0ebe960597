import type { Answer } from '#api';
import { ConsoleController, CurrentVisit, PageAt, show } from '../routes.js';
import type { Visit } from '../visit.js';
import { startPage } from './start-page.js';

@ConsoleController('console')
export class StartController {
  @PageAt('start')
  start(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, startPage(visit));
  }
}
