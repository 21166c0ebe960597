import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Violation } from '#contract';
import { violationsAt } from '#read-model';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { ACCESS_OPERATIONS } from './operations.js';

@ApiTags('Assignments')
@Controller('system/segregation-violations')
export class ViolationsController {
  @Get()
  @Operation(ACCESS_OPERATIONS.listViolations)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'violations', Violation>> {
    return call.read((catalog, now) => call.page(catalog, 'violations', violationsAt(now), (one) => one));
  }
}
