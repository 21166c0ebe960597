import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { createDuty, deleteDuty, eventsOfType, existingDuty, updateDuty } from '#catalog';
import { DUTIES } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { dutyAnswer, dutyListAnswer, type DutyAnswer, type DutyListAnswer } from './duty.answers.js';
import { CreateDuty, UpdateDuty } from './duty.dto.js';
import { DEFINITION_OPERATIONS } from './operations.js';

@ApiTags('Duties')
@Controller('system/duties')
export class DutiesController {
  @Post()
  @Operation(DEFINITION_OPERATIONS.createDuty)
  create(@CurrentCall() call: Call, @Input() input: CreateDuty): Promise<DutyAnswer> {
    return call.write(
      (catalog) => createDuty(catalog, input),
      (catalog, events) => dutyAnswer(call, catalog.duties.latest(eventsOfType(events, 'DutyCreated')[0]!.dutyId), 201),
    );
  }

  @Get()
  @Operation(DEFINITION_OPERATIONS.listDuties)
  list(@CurrentCall() call: Call): Promise<DutyListAnswer> {
    return call.read((catalog) => dutyListAnswer(call, catalog, DUTIES));
  }

  @Get(':dutyId')
  @Operation(DEFINITION_OPERATIONS.readDuty)
  read(@CurrentCall() call: Call, @Id('dutyId') id: number): Promise<DutyAnswer> {
    return call.read((catalog) => dutyAnswer(call, existingDuty(catalog, id)));
  }

  @Put(':dutyId')
  @Operation(DEFINITION_OPERATIONS.updateDuty)
  update(@CurrentCall() call: Call, @Id('dutyId') dutyId: number, @Input() input: UpdateDuty): Promise<DutyAnswer> {
    return call.write(
      (catalog) => updateDuty(catalog, { ...input, dutyId }),
      (catalog) => dutyAnswer(call, catalog.duties.latest(dutyId)),
    );
  }

  @Delete(':dutyId')
  @Operation(DEFINITION_OPERATIONS.deleteDuty)
  delete(@CurrentCall() call: Call, @Id('dutyId') dutyId: number): Promise<Answer> {
    return call.write((catalog) => deleteDuty(catalog, { dutyId }), Answer.accepted);
  }
}
