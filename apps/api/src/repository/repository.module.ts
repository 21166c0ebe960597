import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { ApprovalsController } from './approvals.controller.js';
import { BundlesController } from './bundles.controller.js';
import { Imports } from './imports.js';
import { RepositoryController } from './repository.controller.js';
import { DutyVersionsController, ModuleVersionsController, TemplateVersionsController } from './versions.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [
  ApprovalsController,
  BundlesController,
  RepositoryController,
  TemplateVersionsController,
  DutyVersionsController,
  ModuleVersionsController,
];

const providers = [...controllers, Imports];

@Module({ imports: [LoginModule], controllers, providers, exports: providers })
export class RepositoryModule {}
