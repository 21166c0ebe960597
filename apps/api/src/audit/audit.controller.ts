import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AUDIT_ENTRY, type AuditEntry } from '#contract';
import { auditTrail, TYPES_OF_PEOPLE } from '#read-model';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { listOf } from '../http/operation.js';
import { auditEntry } from './entry.js';

@ApiTags('Audit')
@Controller('system/history')
export class AuditController {
  @Get()
  @Operation({
    summary: "List the company's every change. Those of users and assignments are left out without access:read",
    needs: ['repository:read'],
    withholdsPeople: true,
    ...listOf('history', AUDIT_ENTRY, auditTrail({ withPeople: true })),
  })
  async list(@CurrentCall() call: Call): Promise<ListAnswer<'history', AuditEntry>> {
    const withPeople = call.seesPeople;
    const answer: ListAnswer<'history', AuditEntry> = await call.read((catalog) =>
      call.page(catalog, auditTrail({ withPeople }), (entry) => auditEntry(call, catalog, entry)),
    );
    if (!withPeople) answer.headers['Rolebook-Withheld'] = TYPES_OF_PEOPLE.join(', ');
    return answer;
  }
}
