import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createRoleTemplate, deleteRoleTemplate, knownTemplate, updateRoleTemplate, workingTemplate } from '#catalog';
import type { RoleTemplate } from '#contract';
import { compileFilter, isoTime } from '#rambase';
import { TEMPLATES } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { TEMPLATE_OPERATIONS } from './operations.js';
import { createdAnswer, templateAnswer, templateAsOf, templateResource } from './role-template.answers.js';
import type { TemplateAnswer } from './role-template.answers.js';
import { CreateRoleTemplate, templateFields, UpdateRoleTemplate } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller('system/role-templates')
export class RoleTemplatesController {
  @Post()
  @Operation(TEMPLATE_OPERATIONS.createTemplate)
  create(@CurrentCall() call: Call, @Input() input: CreateRoleTemplate): Promise<TemplateAnswer> {
    // RamBase lists the filter's errors for this route too.
    const filter = call.request.query.text('$filter');
    if (filter) compileFilter(filter, call.fieldNames(TEMPLATES));

    const command = { ...templateFields(input), key: timeOrderedUuid() };
    return call.write(
      (catalog) => createRoleTemplate(catalog, command),
      (catalog, events) => createdAnswer(call, catalog, events),
    );
  }

  @Get()
  @Operation(TEMPLATE_OPERATIONS.listTemplates)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'roleTemplates', RoleTemplate>> {
    return call.read((catalog) =>
      call.page(catalog, 'roleTemplates', TEMPLATES, (template) => templateResource(call, catalog, template)),
    );
  }

  @Get(':roleTemplateId')
  @Operation(TEMPLATE_OPERATIONS.readTemplate)
  @ApiQuery({
    name: 'asOf',
    required: false,
    description: 'The working copy as it stood at this time. Needs repository:read.',
    schema: { type: 'string', format: 'date-time' },
  })
  read(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<TemplateAnswer> {
    const asOf = call.request.query.text('asOf');
    if (asOf === undefined) return call.read((catalog) => templateAnswer(call, catalog, workingTemplate(catalog, id)));

    call.require('repository:read');
    const time = isoTime('asOf', asOf);
    return call.read((catalog) => new Answer(200, { roleTemplate: templateAsOf(call, catalog, id, time) }));
  }

  @Put(':roleTemplateId')
  @Operation(TEMPLATE_OPERATIONS.updateTemplate)
  update(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') roleTemplateId: number,
    @Input() input: UpdateRoleTemplate,
  ): Promise<TemplateAnswer> {
    return call.write(
      (catalog) =>
        updateRoleTemplate(catalog, { ...templateFields(input), roleTemplateId, ifRevision: call.ifRevision }),
      (catalog) => templateAnswer(call, catalog, knownTemplate(catalog, roleTemplateId)),
    );
  }

  @Delete(':roleTemplateId')
  @Operation(TEMPLATE_OPERATIONS.deleteTemplate)
  delete(@CurrentCall() call: Call, @Id('roleTemplateId') roleTemplateId: number): Promise<Answer> {
    return call.write(
      (catalog) => deleteRoleTemplate(catalog, { roleTemplateId, ifRevision: call.ifRevision }),
      Answer.accepted,
    );
  }
}
