import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, deleteObject, Refusal, updateObject, type CatalogEvent } from '#catalog';
import { ROLE_TEMPLATE, type RoleTemplate } from '#contract';
import { compileFilter } from '#rambase';
import { TEMPLATES, templatesAt } from '#read-model';
import { CurrentCall, Id, Input, listOf, Operation, type Answer, type Call, type ListAnswer } from '../http/index.js';
import { TEXT } from '../openapi/schemas.js';
import { TEMPLATE_RESOURCE, type TemplateAnswer } from './resource.js';
import { CreateRoleTemplate, templateFields, UpdateRoleTemplate } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller(TEMPLATE_RESOURCE.path)
export class RoleTemplatesController {
  @Post()
  @Operation({
    summary: 'Create a role template',
    needs: ['templates:write'],
    version: 3,
    input: { wrapper: 'roleTemplate', dto: CreateRoleTemplate },
    parameters: {
      $filter: { schema: TEXT, description: 'Only checked, as RamBase does', mayBeEmpty: true },
    },
    status: 201,
    output: TEMPLATE_RESOURCE.output,
  })
  create(@CurrentCall() call: Call, @Input() input: CreateRoleTemplate): Promise<TemplateAnswer> {
    // RamBase lists the filter's errors for this route too.
    const filter = call.request.query.text('$filter');
    if (filter) compileFilter(filter, call.fieldNames(TEMPLATES));

    const [key, fields] = [timeOrderedUuid(), templateFields(input)];
    return TEMPLATE_RESOURCE.create(call, (catalog) =>
      withRambasesErrors(() => createObject(catalog, { type: 'roleTemplate', key }, fields)),
    );
  }

  @Get()
  @Operation({
    summary: 'List role templates',
    needs: ['templates:read'],
    version: 5,
    ...listOf('roleTemplates', ROLE_TEMPLATE, TEMPLATES, 80),
  })
  list(@CurrentCall() call: Call): Promise<ListAnswer<'roleTemplates', RoleTemplate>> {
    return call.read((catalog, now) =>
      call.page(catalog, templatesAt(now), (template) => TEMPLATE_RESOURCE.item(call, catalog, template)),
    );
  }

  @Get(':roleTemplateId')
  @Operation({
    summary: 'Read a role template',
    needs: ['templates:read'],
    version: 5,
    takesAsOf: true,
    output: TEMPLATE_RESOURCE.output,
  })
  read(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<TemplateAnswer> {
    return TEMPLATE_RESOURCE.read(call, id);
  }

  @Put(':roleTemplateId')
  @Operation({
    summary: 'Change the fields that are sent',
    needs: ['templates:write'],
    version: 4,
    input: { wrapper: 'roleTemplate', dto: UpdateRoleTemplate },
    output: TEMPLATE_RESOURCE.output,
  })
  update(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') id: number,
    @Input() input: UpdateRoleTemplate,
  ): Promise<TemplateAnswer> {
    const fields = templateFields(input);
    return TEMPLATE_RESOURCE.change(call, id, (catalog, template) =>
      withRambasesErrors(() => updateObject(catalog, template, fields)),
    );
  }

  @Delete(':roleTemplateId')
  @Operation({ summary: 'Delete the working copy', needs: ['templates:write'], status: 202 })
  delete(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<Answer> {
    return TEMPLATE_RESOURCE.change(call, id, deleteObject);
  }
}

/** On these routes RamBase has one error for any duty above the level. Ours, which names the duty, becomes its cause. */
function withRambasesErrors(edit: () => CatalogEvent[]): CatalogEvent[] {
  try {
    return edit();
  } catch (error) {
    throw error instanceof Refusal && error.code === 'dutyAboveLevel'
      ? new Refusal('levelBelowDuty', [], [error])
      : error;
  }
}
