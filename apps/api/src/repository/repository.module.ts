import { Module } from '@nestjs/common';
import { BundlesController } from './bundles.controller.js';
import { RepositoryController } from './repository.controller.js';
import { TemplateVersionsController } from './template-versions.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [BundlesController, RepositoryController, TemplateVersionsController];

@Module({ controllers, providers: controllers, exports: controllers })
export class RepositoryModule {}
