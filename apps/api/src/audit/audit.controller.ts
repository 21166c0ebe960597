import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AUDIT_ENTRY, type AuditEntry } from '#contract';
import { auditTrail } from '#read-model';
import { CurrentCall, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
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
  list(@CurrentCall() call: Call): Promise<ListAnswer<'history', AuditEntry>> {
    const trail = auditTrail({ withPeople: call.seesPeople });
    return call.read((catalog) => call.page(catalog, trail, (entry) => auditEntry(call, catalog, entry)));
  }
}
