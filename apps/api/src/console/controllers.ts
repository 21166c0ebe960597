import { AssetsController } from './assets/assets.controller.js';
import { DutyFormsController, ModuleFormsController } from './definitions/definition-forms.controller.js';
import { RepositoryFormsController } from './repository/repository-forms.controller.js';
import { SignInController } from './login/sign-in.controller.js';
import { TemplateActionsController } from './templates/template-actions.controller.js';
import { TemplateFormsController } from './templates/template-forms.controller.js';

export const CONSOLE_CONTROLLERS = [
  AssetsController,
  SignInController,
  TemplateFormsController,
  TemplateActionsController,
  DutyFormsController,
  ModuleFormsController,
  RepositoryFormsController,
];
