import { Controller, Delete, Get, Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, deleteObject, updateObject } from '#catalog';
import type { Duty } from '#contract';
import { DUTIES } from '#read-model';
import type { Answer, ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { CreateDuty, UpdateDuty } from './duty.dto.js';
import { DEFINITION_OPERATIONS } from './operations.js';
import { DUTY_RESOURCE, type DutyAnswer } from './resources.js';

@ApiTags('Duties')
@Controller(DUTY_RESOURCE.path)
export class DutiesController {
  @Post()
  @Operation(DEFINITION_OPERATIONS.createDuty)
  create(@CurrentCall() call: Call, @Input() input: CreateDuty): Promise<DutyAnswer> {
    return DUTY_RESOURCE.create(call, (catalog) =>
      createObject(catalog, { type: 'duty', key: timeOrderedUuid() }, input),
    );
  }

  @Get()
  @Operation(DEFINITION_OPERATIONS.listDuties)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'duties', Duty>> {
    return call.read((catalog) =>
      call.page(catalog, 'duties', DUTIES, (one) => DUTY_RESOURCE.item(call, catalog, one)),
    );
  }

  @Get(':dutyId')
  @Operation(DEFINITION_OPERATIONS.readDuty)
  read(@CurrentCall() call: Call, @Id('dutyId') id: number): Promise<DutyAnswer> {
    return DUTY_RESOURCE.read(call, id);
  }

  @Put(':dutyId')
  @Operation(DEFINITION_OPERATIONS.updateDuty)
  update(@CurrentCall() call: Call, @Id('dutyId') id: number, @Input() input: UpdateDuty): Promise<DutyAnswer> {
    return DUTY_RESOURCE.change(call, id, (catalog, duty) => updateObject(catalog, duty, input));
  }

  @Delete(':dutyId')
  @Operation(DEFINITION_OPERATIONS.deleteDuty)
  delete(@CurrentCall() call: Call, @Id('dutyId') id: number): Promise<Answer> {
    return DUTY_RESOURCE.change(call, id, deleteObject);
  }
}
