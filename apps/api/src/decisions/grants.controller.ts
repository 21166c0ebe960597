import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { GRANT, type Grant } from '#contract';
import { listParameter, zonedTime } from '#rambase';
import { grantsAt } from '#read-model';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { listOf } from '../http/operation.js';
import { Freshness } from './freshness.js';
import { grantResource } from './grant-resource.js';

@ApiTags('Decisions')
@Controller('system/grants')
export class GrantsController {
  constructor(private readonly freshness: Freshness) {}

  @Get()
  @Operation({
    summary: 'List who may do what, and why',
    needs: ['access:read'],
    takesAsOf: true,
    ...listOf('grants', GRANT, grantsAt('')),
  })
  list(@CurrentCall() call: Call): Promise<ListAnswer<'grants', Grant>> {
    const text = listParameter(call.request.query, 'asOf');
    const asOf = text && zonedTime('asOf', text, call.settings.timeZone);
    return this.freshness.read(call, (catalog, now) => {
      const grants = asOf
        ? { ...grantsAt(asOf, catalog.moments.positionAt(asOf)), parameters: { asOf } }
        : grantsAt(now);
      return call.page(catalog, grants, grantResource);
    });
  }
}
