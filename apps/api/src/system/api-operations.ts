import { applyDecorators } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import { API_OPERATION, ApiError, OPERATION_INSTANCE, type ApiOperation, type OperationInstance } from '#contract';
import type { Dto, ListSource } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { Answer, listOf, Operation, type Call, type ListAnswer, type OperationSpec } from '../http/index.js';

// RamBase's "API operations": what can be done to a resource besides changing its fields.

export const INSTANCES_PATH = 'api-operations/:apiOperationId/instances';

const FINISHED = 9;

export type InstanceAnswer = Answer<{ operationInstance: OperationInstance }>;

export type ApiOperationList = ListAnswer<'apiOperations', ApiOperation>;

export class NoParameters {
  static readonly example: NoParameters = {};
}

const apiOperationsIn = (applicable: ApiOperation[]): ListSource<ApiOperation> => ({
  table: 'json_each(:applicable)',
  where: 'TRUE',
  values: [],
  named: { applicable: JSON.stringify(applicable.map(({ apiOperationId, name }) => ({ apiOperationId, name }))) },
  item: 'value',
  fields: { ApiOperationId: { type: 'integer', sql: "(value ->> '$.apiOperationId')" } },
});

export const API_OPERATION_LIST = listOf('apiOperations', API_OPERATION, apiOperationsIn([]), 100);

export function listApplicable(
  call: Call,
  applicable: ApiOperation[],
  assertExists: (catalog: StoredCatalog) => unknown,
): Promise<ApiOperationList> {
  return call.read((catalog) => {
    assertExists(catalog);
    return call.page(catalog, apiOperationsIn(applicable), (one) => one);
  });
}

/** `@Operation` for the route that runs any one of these. Its body is their parameters. */
export function RunsOneOf(
  applicable: ApiOperation[],
  operation: OperationSpec,
  dto: Dto = NoParameters,
): MethodDecorator {
  const input = { wrapper: 'parameters', dto, isOptional: true };
  const output = { root: 'operationInstance', item: OPERATION_INSTANCE };
  const ids = applicable.map(({ apiOperationId }) => apiOperationId);
  const description = applicable.map(({ apiOperationId, name }) => `${apiOperationId}: ${name}`).join('. ');
  const schema = { type: 'integer', enum: ids, example: ids[0] };
  return applyDecorators(
    Operation({ ...operation, input, output }) as MethodDecorator,
    ApiParam({ name: 'apiOperationId', description, schema }),
  );
}

export function chosen<One extends ApiOperation>(applicable: One[], id: number): One {
  const found = applicable.find(({ apiOperationId }) => apiOperationId === id);
  if (found) return found;
  throw new ApiError('apiOperationNotFound', [id, applicable.map(({ apiOperationId }) => apiOperationId).join(', ')]);
}

/** `mark` is its first event. One that had nothing to do is marked by the object's last sequence, and the present time. */
export function finished(
  call: Call,
  { apiOperationId, name }: ApiOperation,
  objectReference: OperationInstance['objectReference'],
  mark: { sequence: number; time: string },
): InstanceAnswer {
  const operationInstance = {
    operationInstanceId: mark.sequence,
    status: FINISHED,
    createdAt: mark.time,
    createdBy: call.userReference(call.session.client.userId),
    apiOperation: { apiOperationId, name },
    objectReference,
  };
  return new Answer(200, { operationInstance });
}
