import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Grant } from '#contract';
import { listParameter, zonedTime } from '#rambase';
import { grantsAt } from '#read-model';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { Freshness } from './freshness.js';
import { grantResource } from './grant-resource.js';
import { DECISION_OPERATIONS } from './operations.js';

@ApiTags('Decisions')
@Controller('system/grants')
export class GrantsController {
  constructor(private readonly freshness: Freshness) {}

  @Get()
  @Operation(DECISION_OPERATIONS.listGrants)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'grants', Grant>> {
    const text = listParameter(call.request.query, 'asOf');
    const asOf = text && zonedTime('asOf', text, call.timeZone);
    return this.freshness.read(call, (catalog, now) => {
      const grants = asOf
        ? { ...grantsAt(asOf, catalog.moments.positionAt(asOf)), parameters: { asOf } }
        : grantsAt(now);
      return call.page(catalog, 'grants', grants, grantResource);
    });
  }
}
