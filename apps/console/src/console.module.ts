import { Global, Module } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { ApiModule, LocalApi, Pages } from '#api';
import { AssignmentFormsController } from './access/assignment-forms.controller.js';
import { UserFormsController } from './access/user-forms.controller.js';
import { AssetsController } from './assets/assets.controller.js';
import { DutyFormsController, ModuleFormsController } from './definitions/definition-forms.controller.js';
import { ConsolePages } from './html.js';
import { SignInController } from './login/sign-in.controller.js';
import { SignOnController } from './login/sign-on.controller.js';
import { offerPage } from './pages.js';
import { RepositoryFormsController } from './repository/repository-forms.controller.js';
import { DutyVersionFormsController, ModuleVersionFormsController } from './repository/version-forms.controller.js';
import { TemplateVersionFormsController } from './repository/version-forms.controller.js';
import { UploadController } from './spreadsheets/upload.controller.js';
import { StartController } from './start/start.controller.js';
import { TemplateActionsController } from './templates/template-actions.controller.js';
import { TemplateFormsController } from './templates/template-forms.controller.js';

/** Global, so that the API finds its `Pages` without importing it. */
@Global()
@Module({
  imports: [ApiModule],
  controllers: [
    AssetsController,
    SignInController,
    SignOnController,
    StartController,
    UploadController,
    UserFormsController,
    AssignmentFormsController,
    TemplateFormsController,
    TemplateActionsController,
    DutyFormsController,
    ModuleFormsController,
    RepositoryFormsController,
    TemplateVersionFormsController,
    DutyVersionFormsController,
    ModuleVersionFormsController,
  ],
  providers: [{ provide: Pages, useClass: ConsolePages }],
  exports: [Pages],
})
export class ConsoleModule {
  constructor({ httpAdapter }: HttpAdapterHost, localApi: LocalApi) {
    // Here, since Nest has added its routes by the time of any lifecycle hook.
    httpAdapter.getInstance<FastifyInstance>().addHook('onRoute', (route) => offerPage(localApi, route));
  }
}
