import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { AuditEntry } from '#contract';
import { auditTrail, TYPES_OF_PEOPLE } from '#read-model';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import { auditEntry } from './entry.js';
import { AUDIT_OPERATIONS } from './operations.js';

@ApiTags('Audit')
@Controller('system/history')
export class AuditController {
  constructor(private readonly logins: Logins) {}

  @Get()
  @Operation(AUDIT_OPERATIONS.listCompanyHistory)
  list(@CurrentCall() call: Call): Promise<ListAnswer<'history', AuditEntry>> {
    const withPeople = call.seesPeople;
    return call.read((catalog) => {
      const context = { call, catalog, nameOf: this.logins.namesFor(call) };
      const answer = call.page(catalog, 'history', auditTrail({ withPeople }), (entry) => auditEntry(context, entry));
      if (!withPeople) answer.headers['Rolebook-Withheld'] = TYPES_OF_PEOPLE.join(', ');
      return answer;
    });
  }
}
