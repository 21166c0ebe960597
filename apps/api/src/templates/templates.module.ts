import { Module } from '@nestjs/common';
import { RoleTemplatesController } from './role-templates.controller.js';
import { TemplateDutiesController } from './template-duties.controller.js';
import { TemplateOperationsController } from './template-operations.controller.js';

// Providers too, so that the door can have them injected.
const controllers = [RoleTemplatesController, TemplateDutiesController, TemplateOperationsController];

@Module({ controllers, providers: controllers, exports: controllers })
export class TemplatesModule {}
