import { Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { addDuty, knownObject, removeDuty, workingObject } from '#catalog';
import type { Duty } from '#contract';
import { dutiesAmong } from '#read-model';
import { DUTY_RESOURCE, type DutyAnswer } from '../definitions/resources.js';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { TEMPLATE_OPERATIONS } from './operations.js';
import { TEMPLATE_RESOURCE } from './resource.js';
import { DutyReference } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller(`${TEMPLATE_RESOURCE.path}/:roleTemplateId/duties`)
export class TemplateDutiesController {
  @Post()
  @Operation(TEMPLATE_OPERATIONS.addDuty)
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
  @Operation(TEMPLATE_OPERATIONS.listHeldDuties)
  list(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<ListAnswer<'duties', Duty>> {
    return call.read((catalog) => {
      const { dutyIds } = workingObject(catalog, { type: 'roleTemplate', id }).working;
      return call.page(catalog, 'duties', dutiesAmong(dutyIds), (duty) => DUTY_RESOURCE.item(call, catalog, duty));
    });
  }

  @Delete(':dutyId')
  @Operation(TEMPLATE_OPERATIONS.removeDuty)
  remove(@CurrentCall() call: Call, @Id('roleTemplateId') id: number, @Id('dutyId') dutyId: number): Promise<Answer> {
    return call.write(
      (catalog) => removeDuty(catalog, TEMPLATE_RESOURCE.addressed(call, catalog, id), dutyId),
      Answer.accepted,
    );
  }
}
