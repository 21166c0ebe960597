import { Module } from '@nestjs/common';
import { LoginModule } from '../login/login.module.js';
import { BundlesController } from './bundles.controller.js';
import { RepositoryController } from './repository.controller.js';
import { DutyVersionsController, ModuleVersionsController, TemplateVersionsController } from './versions.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [
  BundlesController,
  RepositoryController,
  TemplateVersionsController,
  DutyVersionsController,
  ModuleVersionsController,
];

@Module({ imports: [LoginModule], controllers, providers: controllers, exports: controllers })
export class RepositoryModule {}
