import { Global, Module } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { ApiModule, LocalApi, Pages } from '#api';
import { AssignmentFormsController } from './access/assignment-forms.controller.js';
import { RolePageController } from './access/role-pages.controller.js';
import { UserFormsController } from './access/user-forms.controller.js';
import { UserPageController } from './access/user-page.controller.js';
import { AssetsController } from './assets/assets.controller.js';
import { definitionsController, dutyPage, modulePage } from './definitions/definitions.controller.js';
import { ConflictsController } from './definitions/duty-relations.controller.js';
import { ConsolePages } from './html.js';
import { SignInController } from './login/sign-in.controller.js';
import { SignOnController } from './login/sign-on.controller.js';
import { offerPage } from './pages.js';
import { ChangesController } from './repository/changes.controller.js';
import { CommitPageController } from './repository/commit-pages.controller.js';
import { DeploymentController } from './repository/deployment.controller.js';
import { PromotionController } from './repository/promotion.controller.js';
import { versionsController } from './repository/versions.controller.js';
import { UploadController } from './spreadsheets/upload.controller.js';
import { StartController } from './start/start.controller.js';
import { ComparisonController } from './templates/comparison.controller.js';
import { TemplateFormsController } from './templates/template-forms.controller.js';
import { templatePage, TemplatePageController } from './templates/template-page.controller.js';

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
    TemplatePageController,
    TemplateFormsController,
    ComparisonController,
    definitionsController('duty', dutyPage),
    definitionsController('module', modulePage),
    ConflictsController,
    versionsController('roleTemplate', templatePage),
    versionsController('duty', dutyPage),
    versionsController('module', modulePage),
    ChangesController,
    CommitPageController,
    DeploymentController,
    PromotionController,
    UserPageController,
    UserFormsController,
    RolePageController,
    AssignmentFormsController,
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
