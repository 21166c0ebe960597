import { Controller, Get, Post, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { discard, KINDS, knownObject, restore, type ObjectType } from '#catalog';
import { HISTORY_ENTRY, type HistoryEntry } from '#contract';
import { historyOf } from '#read-model';
import { DUTY_RESOURCE, MODULE_RESOURCE } from '../definitions/resources.js';
import { CurrentCall, Id, Input, listOf, Operation, type Answer, type Call, type ListAnswer } from '../http/index.js';
import type { Resource } from '../http/index.js';
import { TEMPLATE_RESOURCE } from '../templates/resource.js';
import { historyDifferences } from './changes.js';
import { CommitReference } from './repository.dto.js';

interface VersionRoutes {
  discard(call: Call, id: number): Promise<Answer>;
  restore(call: Call, id: number, commit: CommitReference): Promise<Answer>;
  history(call: Call, id: number): Promise<ListAnswer<'history', HistoryEntry>>;
}

/** The same three routes under a template, a duty and a module. */
function routesOf<Of extends ObjectType, Item>(resource: Resource<Of, Item>): Type<VersionRoutes> {
  const { type, path, output } = resource;
  const { idField } = KINDS[type];

  @ApiTags('Repository')
  @Controller(`${path}/:${idField}`)
  class Routes implements VersionRoutes {
    @Post('discard')
    @Operation({
      summary: 'Put the working copy back to the committed version',
      needs: ['templates:write'],
      status: [200, 202],
      output,
    })
    discard(@CurrentCall() call: Call, @Id(idField) id: number): Promise<Answer> {
      return resource.change(call, id, discard);
    }

    @Post('restore')
    @Operation({
      summary: "Make the working copy a commit's version",
      needs: ['templates:write'],
      input: { wrapper: 'restore', dto: CommitReference },
      status: [200, 202],
      output,
    })
    restore(@CurrentCall() call: Call, @Id(idField) id: number, @Input() input: CommitReference): Promise<Answer> {
      return resource.change(call, id, (catalog, object) => restore(catalog, object, input.commitId));
    }

    @Get('history')
    @Operation({
      summary: 'List its events',
      needs: ['repository:read'],
      ...listOf('history', HISTORY_ENTRY, historyOf({ type, id: 0 })),
    })
    history(@CurrentCall() call: Call, @Id(idField) id: number): Promise<ListAnswer<'history', HistoryEntry>> {
      return call.read((catalog) =>
        call.page(catalog, historyOf(knownObject(catalog, { type, id })), (entry) => ({
          sequence: entry.sequence,
          type: entry.type,
          time: entry.time,
          reason: entry.reason,
          commitId: entry.commitId,
          changedBy: call.authorAt({ userId: entry.userId, position: entry.sequence }),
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
