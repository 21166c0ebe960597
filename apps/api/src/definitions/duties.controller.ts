import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { createDuty, deleteDuty, eventsOfType, existingDuty, updateDuty } from '#catalog';
import { DUTIES } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { Operation } from '../http/operation.js';
import { CurrentCall, Id, Input } from '../http/parameters.js';
import { CreateDuty, UpdateDuty } from './duty.dto.js';
import {
  DUTY_LIST,
  dutyAnswer,
  dutyListAnswer,
  ONE_DUTY,
  type DutyAnswer,
  type DutyListAnswer,
} from './duty.answers.js';

@ApiTags('Duties')
@Controller('system/duties')
export class DutiesController {
  @Post()
  @Operation({
    summary: 'Create a duty',
    needs: ['templates:write'],
    input: { wrapper: 'duty', dto: CreateDuty },
    status: 201,
    output: ONE_DUTY,
  })
  create(@CurrentCall() call: Call, @Input() input: CreateDuty): Promise<DutyAnswer> {
    return call.write(
      (catalog) => createDuty(catalog, input),
      (catalog, events) => dutyAnswer(call, catalog.duties.latest(eventsOfType(events, 'DutyCreated')[0]!.dutyId), 201),
    );
  }

  @Get()
  @Operation({ summary: 'List duties', needs: ['templates:read'], ...DUTY_LIST })
  list(@CurrentCall() call: Call): Promise<DutyListAnswer> {
    return call.read((catalog) => dutyListAnswer(call, catalog, DUTIES));
  }

  @Get(':dutyId')
  @Operation({ summary: 'Read a duty', needs: ['templates:read'], status: 200, output: ONE_DUTY })
  read(@CurrentCall() call: Call, @Id('dutyId') id: number): Promise<DutyAnswer> {
    return call.read((catalog) => dutyAnswer(call, existingDuty(catalog, id)));
  }

  @Put(':dutyId')
  @Operation({
    summary: "Change a duty's fields that are sent",
    needs: ['templates:write'],
    input: { wrapper: 'duty', dto: UpdateDuty },
    status: 200,
    output: ONE_DUTY,
  })
  update(@CurrentCall() call: Call, @Id('dutyId') dutyId: number, @Input() input: UpdateDuty): Promise<DutyAnswer> {
    return call.write(
      (catalog) => updateDuty(catalog, { ...input, dutyId }),
      (catalog) => dutyAnswer(call, catalog.duties.latest(dutyId)),
    );
  }

  @Delete(':dutyId')
  @Operation({ summary: 'Delete a duty that nothing holds', needs: ['templates:write'], status: 202 })
  delete(@CurrentCall() call: Call, @Id('dutyId') dutyId: number): Promise<Answer> {
    return call.write((catalog) => deleteDuty(catalog, { dutyId }), Answer.accepted);
  }
}
