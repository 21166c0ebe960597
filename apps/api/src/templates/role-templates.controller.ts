import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, deleteObject, Refusal, updateObject, type CatalogEvent } from '#catalog';
import type { RoleTemplate } from '#contract';
import { compileFilter } from '#rambase';
import { TEMPLATES, templatesAt } from '#read-model';
import type { Answer, ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { TEMPLATE_OPERATIONS } from './operations.js';
import { TEMPLATE_RESOURCE, type TemplateAnswer } from './resource.js';
import { CreateRoleTemplate, templateFields, UpdateRoleTemplate } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller(TEMPLATE_RESOURCE.path)
export class RoleTemplatesController {
  @Post()
  @Operation(TEMPLATE_OPERATIONS.createTemplate)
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
  @Operation(TEMPLATE_OPERATIONS.listTemplates)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'roleTemplates', RoleTemplate>> {
    return call.read((catalog, now) =>
      call.page(catalog, 'roleTemplates', templatesAt(now), (template) =>
        TEMPLATE_RESOURCE.item(call, catalog, template),
      ),
    );
  }

  @Get(':roleTemplateId')
  @Operation(TEMPLATE_OPERATIONS.readTemplate)
  read(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<TemplateAnswer> {
    return TEMPLATE_RESOURCE.read(call, id);
  }

  @Put(':roleTemplateId')
  @Operation(TEMPLATE_OPERATIONS.updateTemplate)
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
  @Operation(TEMPLATE_OPERATIONS.deleteTemplate)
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
