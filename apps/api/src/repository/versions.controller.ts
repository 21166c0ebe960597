import { Controller, Get, Post, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { discard, KINDS, knownObject, restore, type ObjectType } from '#catalog';
import type { HistoryEntry } from '#contract';
import { historyOf } from '#read-model';
import { DUTY_RESOURCE, MODULE_RESOURCE } from '../definitions/resources.js';
import type { Answer, ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import { authorAt } from '../system/user-reference.js';
import { TEMPLATE_RESOURCE } from '../templates/resource.js';
import { historyDifferences } from './changes.js';
import { VERSION_OPERATIONS } from './operations.js';
import { CommitReference } from './repository.dto.js';
import type { Resource } from './resource.js';

export interface VersionRoutes {
  discard(call: Call, id: number): Promise<Answer>;
  restore(call: Call, id: number, commit: CommitReference): Promise<Answer>;
  history(call: Call, id: number): Promise<ListAnswer<'history', HistoryEntry>>;
}

/** The same three routes under a template, a duty and a module. */
function routesOf<Of extends ObjectType, Item>(resource: Resource<Of, Item>): Type<VersionRoutes> {
  const { type, path } = resource;
  const [{ idField }, operations] = [KINDS[type], VERSION_OPERATIONS[type]];

  @ApiTags('Repository')
  @Controller(`${path}/:${idField}`)
  class Routes implements VersionRoutes {
    constructor(private readonly logins: Logins) {}

    @Post('discard')
    @Operation(operations.discard)
    discard(@CurrentCall() call: Call, @Id(idField) id: number): Promise<Answer> {
      return resource.change(call, id, discard);
    }

    @Post('restore')
    @Operation(operations.restore)
    restore(@CurrentCall() call: Call, @Id(idField) id: number, @Input() input: CommitReference): Promise<Answer> {
      return resource.change(call, id, (catalog, object) => restore(catalog, object, input.commitId));
    }

    @Get('history')
    @Operation(operations.listHistory)
    history(@CurrentCall() call: Call, @Id(idField) id: number): Promise<ListAnswer<'history', HistoryEntry>> {
      const nameOf = this.logins.namesFor(call);
      return call.read((catalog) =>
        call.page(catalog, 'history', historyOf(knownObject(catalog, { type, id })), (entry) => ({
          sequence: entry.sequence,
          type: entry.type,
          time: entry.time,
          reason: entry.reason,
          commitId: entry.commitId,
          changedBy: authorAt(call, nameOf, { userId: entry.userId, position: entry.sequence }),
          differences: historyDifferences(catalog, type, entry),
        })),
      );
    }
  }
  return Routes;
}

export class TemplateVersionsController extends routesOf(TEMPLATE_RESOURCE) {}
export class DutyVersionsController extends routesOf(DUTY_RESOURCE) {}
export class ModuleVersionsController extends routesOf(MODULE_RESOURCE) {}
