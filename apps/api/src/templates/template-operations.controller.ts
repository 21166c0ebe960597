import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { v7 as timeOrderedUuid } from 'uuid';
import { asObjectEvent, copyTemplate, workingObject } from '#catalog';
import { CurrentCall, Id, Input, Operation, type Call } from '../http/index.js';
import { API_OPERATION_LIST, chosen, finished, INSTANCES_PATH, listApplicable } from '../system/api-operations.js';
import { RunsOneOf, type ApiOperationList, type InstanceAnswer } from '../system/api-operations.js';
import { TEMPLATE_RESOURCE } from './resource.js';
import { CopyParameters } from './role-template.dto.js';

export const COPY_TEMPLATE = 100147;

const APPLICABLE = [{ apiOperationId: COPY_TEMPLATE, name: 'Copy' }];

@ApiTags('Role templates')
@Controller(`${TEMPLATE_RESOURCE.path}/:roleTemplateId`)
export class TemplateOperationsController {
  @Get('api-operations')
  @Operation({
    summary: 'List what can be run on a role template',
    needs: ['templates:read'],
    ...API_OPERATION_LIST,
  })
  list(@CurrentCall() call: Call, @Id('roleTemplateId') id: number): Promise<ApiOperationList> {
    return listApplicable(call, APPLICABLE, (catalog) => workingObject(catalog, { type: 'roleTemplate', id }));
  }

  @Post(INSTANCES_PATH)
  @RunsOneOf(
    APPLICABLE,
    { summary: 'Copy a role template, with its duties', needs: ['templates:write'] },
    CopyParameters,
  )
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
