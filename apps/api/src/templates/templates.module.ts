import { Module } from '@nestjs/common';
import { RoleTemplatesController } from './role-templates.controller.js';
import { TemplateDutiesController } from './template-duties.controller.js';
import { TemplateOperationsController } from './template-operations.controller.js';

@Module({ controllers: [RoleTemplatesController, TemplateDutiesController, TemplateOperationsController] })
export class TemplatesModule {}
