import { Module } from '@nestjs/common';
import { DutiesController, ModulesController } from './definitions.controller.js';

@Module({ controllers: [DutiesController, ModulesController] })
export class DefinitionsModule {}
