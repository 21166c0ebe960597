import { Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { addDuty, removeDuty, workingTemplate } from '#catalog';
import { dutiesAmong } from '#read-model';
import {
  DUTY_LIST,
  dutyAnswer,
  dutyListAnswer,
  ONE_DUTY,
  type DutyAnswer,
  type DutyListAnswer,
} from '../definitions/duty.answers.js';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { Operation } from '../http/operation.js';
import { CurrentCall, Id, Input } from '../http/parameters.js';
import { DutyReference } from './role-template.dto.js';

@ApiTags('Role templates')
@Controller('system/role-templates/:roleTemplateId/duties')
export class TemplateDutiesController {
  @Post()
  @Operation({
    summary: 'Add a duty to a role template',
    needs: ['templates:write'],
    version: 2,
    input: { wrapper: 'duty', dto: DutyReference },
    status: 201,
    output: ONE_DUTY,
  })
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
  @Operation({ summary: "List a role template's duties", needs: ['templates:read'], ...DUTY_LIST })
  list(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<DutyListAnswer> {
    return call.read((catalog) =>
      dutyListAnswer(call, catalog, dutiesAmong(workingTemplate(catalog, id).working.dutyIds)),
    );
  }

  @Delete(':dutyId')
  @Operation({ summary: 'Remove a duty from a role template', needs: ['templates:write'], status: 202 })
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
