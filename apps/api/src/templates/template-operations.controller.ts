import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { asObjectEvent, copyTemplate, workingObject } from '#catalog';
import type { ApiOperation } from '#contract';
import type { ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import {
  apiOperationsIn,
  chosen,
  finished,
  INSTANCES_PATH,
  RunsOneOf,
  type InstanceAnswer,
} from '../system/api-operations.js';
import { TEMPLATE_OPERATIONS } from './operations.js';
import { TEMPLATE_RESOURCE } from './resource.js';
import { CopyParameters } from './role-template.dto.js';

export const COPY_TEMPLATE = 100147;

const APPLICABLE = [{ apiOperationId: COPY_TEMPLATE, name: 'Copy' }];

@ApiTags('Role templates')
@Controller(`${TEMPLATE_RESOURCE.path}/:roleTemplateId`)
export class TemplateOperationsController {
  @Get('api-operations')
  @Operation(TEMPLATE_OPERATIONS.listTemplateOperations)
  list(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') id: number,
  ): Promise<ListAnswer<'apiOperations', ApiOperation>> {
    return call.read((catalog) => {
      workingObject(catalog, { type: 'roleTemplate', id });
      return call.page(catalog, 'apiOperations', apiOperationsIn(APPLICABLE), (one) => one);
    });
  }

  @Post(INSTANCES_PATH)
  @RunsOneOf(APPLICABLE, TEMPLATE_OPERATIONS.copyTemplate)
  run(
    @CurrentCall() call: Call,
    @Id('roleTemplateId') id: number,
    @Id('apiOperationId') apiOperationId: number,
    @Input() { name }: CopyParameters,
  ): Promise<InstanceAnswer> {
    const [operation, key] = [chosen(APPLICABLE, apiOperationId), timeOrderedUuid()];
    return call.write(
      (catalog) => copyTemplate(catalog, TEMPLATE_RESOURCE.addressed(call, catalog, id), { name, key }),
      (_, [created]) => {
        const objectId = asObjectEvent(created!)!.id;
        const objectLink = TEMPLATE_RESOURCE.link(call, objectId);
        return finished(call, operation, { objectId, objectType: 'roleTemplate', objectLink }, created!);
      },
    );
  }
}
