import { Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { addDuty, removeDuty, workingTemplate } from '#catalog';
import { dutiesAmong } from '#read-model';
import { dutyAnswer, dutyListAnswer, type DutyAnswer, type DutyListAnswer } from '../definitions/duty.answers.js';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { TEMPLATE_OPERATIONS } from './operations.js';
import { DutyReference } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller('system/role-templates/:roleTemplateId/duties')
export class TemplateDutiesController {
  @Post()
  @Operation(TEMPLATE_OPERATIONS.addDuty)
  add(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') roleTemplateId: number,
    @Input() { dutyId }: DutyReference,
  ): Promise<DutyAnswer> {
    return call.write(
      (catalog) => addDuty(catalog, { roleTemplateId, dutyId, ifRevision: call.ifRevision }),
      (catalog) => dutyAnswer(call, catalog.duties.latest(dutyId), 201),
    );
  }

  @Get()
  @Operation(TEMPLATE_OPERATIONS.listHeldDuties)
  list(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<DutyListAnswer> {
    return call.read((catalog) =>
      dutyListAnswer(call, catalog, dutiesAmong(workingTemplate(catalog, id).working.dutyIds)),
    );
  }

  @Delete(':dutyId')
  @Operation(TEMPLATE_OPERATIONS.removeDuty)
  remove(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') roleTemplateId: number,
    @Id('dutyId') dutyId: number,
  ): Promise<Answer> {
    return call.write(
      (catalog) => removeDuty(catalog, { roleTemplateId, dutyId, ifRevision: call.ifRevision }),
      Answer.accepted,
    );
  }
}
