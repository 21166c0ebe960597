import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { GRANT, type Grant } from '#contract';
import { listParameter, zonedTime } from '#rambase';
import { grantsAt } from '#read-model';
import { CurrentCall, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { wayOf } from './decider.js';
import { Freshness } from './freshness.js';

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
      return call.page(catalog, grants, (grant) => ({
        user: { userId: grant.userId, username: grant.username },
        ...wayOf(grant),
      }));
    });
  }
}
