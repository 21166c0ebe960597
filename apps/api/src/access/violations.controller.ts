import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { VIOLATION, type Violation } from '#contract';
import { violationsAt } from '#read-model';
import { CurrentCall, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';

@ApiTags('Assignments')
@Controller('system/segregation-violations')
export class ViolationsController {
  @Get()
  @Operation({
    summary: 'List the users who have duties that conflict',
    needs: ['access:read'],
    ...listOf('violations', VIOLATION, violationsAt('')),
  })
  list(@CurrentCall() call: Call): Promise<ListAnswer<'violations', Violation>> {
    return call.read((catalog, now) => call.page(catalog, violationsAt(now), (one) => one));
  }
}
