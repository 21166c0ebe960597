import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { discard, knownTemplate, restore, type CatalogEvent } from '#catalog';
import type { HistoryEntry } from '#contract';
import { historyOf, type StoredCatalog } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { userReference } from '../system/user-reference.js';
import { templateAnswer, type TemplateAnswer } from '../templates/role-template.answers.js';
import { Comparer } from './comparer.js';
import { REPOSITORY_OPERATIONS } from './operations.js';
import { CommitReference } from './repository.dto.js';

@ApiTags('Repository')
@Controller('system/role-templates/:roleTemplateId')
export class TemplateVersionsController {
  @Post('discard')
  @Operation(REPOSITORY_OPERATIONS.discard)
  discard(@CurrentCall() call: Call, @Id('roleTemplateId') roleTemplateId: number): Promise<TemplateAnswer> {
    return call.write(
      (catalog) => discard(catalog, { roleTemplateId, ifRevision: call.ifRevision }),
      (catalog, events) => returnedAnswer(call, catalog, roleTemplateId, events),
    );
  }

  @Post('restore')
  @Operation(REPOSITORY_OPERATIONS.restore)
  restore(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') roleTemplateId: number,
    @Input() { commitId }: CommitReference,
  ): Promise<TemplateAnswer> {
    return call.write(
      (catalog) => restore(catalog, { roleTemplateId, commitId, ifRevision: call.ifRevision }),
      (catalog, events) => returnedAnswer(call, catalog, roleTemplateId, events),
    );
  }

  @Get('history')
  @Operation(REPOSITORY_OPERATIONS.listHistory)
  history(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<ListAnswer<'history', HistoryEntry>> {
    return call.read((catalog) => {
      const comparer = new Comparer(catalog);
      const source = historyOf(knownTemplate(catalog, id).id);
      return call.page(catalog, 'history', source, ({ userId, from, to, ...entry }) => ({
        ...entry,
        changedBy: userReference(call, userId),
        differences: comparer.differences(from, to),
      }));
    });
  }
}

/** The status follows from the event where there is one, so that a repeat gets the same. */
function returnedAnswer(call: Call, catalog: StoredCatalog, id: number, [event]: CatalogEvent[]): TemplateAnswer {
  const template = knownTemplate(catalog, id);
  const isGone = event ? event.type === 'RoleTemplateDeleted' : !template.working;
  return isGone ? Answer.accepted() : templateAnswer(call, catalog, template);
}
