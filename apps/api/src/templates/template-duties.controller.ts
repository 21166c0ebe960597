import { Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { addDuty, knownObject, removeDuty, workingObject } from '#catalog';
import { DUTY, type Duty } from '#contract';
import { DUTIES, dutiesAmong } from '#read-model';
import { DUTY_RESOURCE, type DutyAnswer } from '../definitions/resources.js';
import { Answer, CurrentCall, Id, Input, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { TEMPLATE_RESOURCE } from './resource.js';
import { DutyReference } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller(`${TEMPLATE_RESOURCE.path}/:roleTemplateId/duties`)
export class TemplateDutiesController {
  @Post()
  @Operation({
    summary: 'Add a duty to a role template',
    needs: ['templates:write'],
    version: 2,
    input: { wrapper: 'duty', dto: DutyReference },
    status: 201,
    output: DUTY_RESOURCE.output,
  })
  add(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') id: number,
    @Input() { dutyId }: DutyReference,
  ): Promise<DutyAnswer> {
    return call.write(
      (catalog) => addDuty(catalog, TEMPLATE_RESOURCE.addressed(call, catalog, id), dutyId),
      (catalog) => {
        // With no ETag, since the duty's could be mistaken for the template's.
        const duty = DUTY_RESOURCE.item(call, catalog, knownObject(catalog, { type: 'duty', id: dutyId }));
        return new Answer(201, { duty }, { Location: duty.dutyLink });
      },
    );
  }

  @Get()
  @Operation({
    summary: "List a role template's duties",
    needs: ['templates:read'],
    ...listOf('duties', DUTY, DUTIES, 300),
  })
  list(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<ListAnswer<'duties', Duty>> {
    return call.read((catalog) => {
      const { dutyIds } = workingObject(catalog, { type: 'roleTemplate', id }).working;
      return call.page(catalog, dutiesAmong(dutyIds), (duty) => DUTY_RESOURCE.item(call, catalog, duty));
    });
  }

  @Delete(':dutyId')
  @Operation({ summary: 'Remove a duty from a role template', needs: ['templates:write'], status: 202 })
  remove(@CurrentCall() call: Call, @Id('roleTemplateId') id: number, @Id('dutyId') dutyId: number): Promise<Answer> {
    return call.write(
      (catalog) => removeDuty(catalog, TEMPLATE_RESOURCE.addressed(call, catalog, id), dutyId),
      Answer.accepted,
    );
  }
}
