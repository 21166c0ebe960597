import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { discard, knownTemplate, restore, type CatalogEvent } from '#catalog';
import { HISTORY_ENTRY, type HistoryEntry } from '#contract';
import type { Paging } from '#rambase';
import { historyOf, type StoredCatalog } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { Operation } from '../http/operation.js';
import { CurrentCall, Id, Input } from '../http/parameters.js';
import { Comparer } from './comparer.js';
import { CommitReference } from './repository.dto.js';
import { userReference } from '../system/user-reference.js';
import { ONE_TEMPLATE, templateAnswer, type TemplateAnswer } from '../templates/role-template.answers.js';

@ApiTags('Repository')
@Controller('system/role-templates/:roleTemplateId')
export class TemplateVersionsController {
  @Post('discard')
  @Operation({
    summary: 'Put the working copy back to the committed version',
    needs: ['templates:write'],
    status: [200, 202],
    output: ONE_TEMPLATE,
  })
  discard(@CurrentCall() call: Call, @Id('roleTemplateId') roleTemplateId: number): Promise<TemplateAnswer> {
    return call.write(
      (catalog) => discard(catalog, { roleTemplateId, ifRevision: call.ifRevision }),
      (catalog, events) => returnedAnswer(call, catalog, roleTemplateId, events),
    );
  }

  @Post('restore')
  @Operation({
    summary: "Make the working copy a commit's version",
    needs: ['templates:write'],
    input: { wrapper: 'restore', dto: CommitReference },
    status: [200, 202],
    output: ONE_TEMPLATE,
  })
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
  @Operation({
    summary: "List a role template's events",
    needs: ['repository:read'],
    status: 200,
    output: { root: 'history', item: HISTORY_ENTRY, isList: true },
    paged: { fields: historyOf(0).fields, maxTop: 1000 },
  })
  history(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') id: number,
  ): Promise<Answer<{ history: HistoryEntry[]; paging: Paging }>> {
    return call.read((catalog) => {
      const { items, paging } = call.page(catalog, historyOf(knownTemplate(catalog, id).id));
      const comparer = new Comparer(catalog);
      const history = items.map(({ userId, from, to, ...entry }) => ({
        ...entry,
        changedBy: userReference(call, userId),
        differences: comparer.differences(from, to),
      }));
      return new Answer(200, { history, paging });
    });
  }
}

/** The status follows from the event where there is one, so that a repeat gets the same. */
function returnedAnswer(call: Call, catalog: StoredCatalog, id: number, [event]: CatalogEvent[]): TemplateAnswer {
  const template = knownTemplate(catalog, id);
  const isGone = event ? event.type === 'RoleTemplateDeleted' : !template.working;
  return isGone ? Answer.accepted() : templateAnswer(call, catalog, template);
}
