import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { ApprovalsController } from './approvals.controller.js';
import { BundlesController } from './bundles.controller.js';
import { RepositoryController } from './repository.controller.js';
import { DutyVersionsController, ModuleVersionsController, TemplateVersionsController } from './versions.controller.js';

@Module({
  imports: [LoginModule],
  controllers: [
    ApprovalsController,
    BundlesController,
    RepositoryController,
    TemplateVersionsController,
    DutyVersionsController,
    ModuleVersionsController,
  ],
})
export class RepositoryModule {}
