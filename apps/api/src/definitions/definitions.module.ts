import { Module } from '@nestjs/common';
import { DutiesController } from './duties.controller.js';
import { ModulesController } from './modules.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [DutiesController, ModulesController];

@Module({ controllers, providers: controllers, exports: controllers })
export class DefinitionsModule {}
