import { applyDecorators, SetMetadata } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { z } from 'zod';
import type { Dto, ListField } from '#rambase';
import { documented } from '../openapi/operation-docs.js';
import type { Permission } from '../settings/clients-file.js';

/** All that is declared about a route. The same declaration is enforced on requests and printed in OpenAPI. */
export interface OperationSpec {
  summary: string;
  /** No token is needed. */
  isOpen?: boolean;
  /** One of the console's own routes: always HTML, and open to its cookie whatever the method. */
  isConsole?: boolean;
  needs?: Permission[];
  /** The resource's version, for `$useMinimumVersion`. The default is 1. */
  version?: number;
  input?: { wrapper: string; dto: Dto; maxMebibytes?: number };
  status: number | number[];
  /** The answer is `{[root]: item}`, or a list of such items. */
  output?: { root: string; item: z.ZodObject; isList?: boolean };
  /** Or it is a document that a request may send back whole, so `$select` does not apply. */
  document?: { root: string; dto: Dto };
  /** Or it is plain JSON, outside the RamBase conventions. */
  plain?: z.ZodType;
  /** The list takes filters, sorting and paging. */
  paged?: { fields: Record<string, ListField>; maxTop: number };
}

declare module 'fastify' {
  interface FastifyContextConfig {
    operation?: OperationSpec;
  }
}

const OPERATION = Symbol('operation');

export function Operation(operation: OperationSpec): MethodDecorator {
  return applyDecorators(RouteConfig({ operation }), SetMetadata(OPERATION, operation), documented(operation));
}

export const operationOf = (handler: object): OperationSpec => Reflect.getMetadata(OPERATION, handler) as OperationSpec;

export const maxMebibytesOf = (operation: OperationSpec | undefined): number => operation?.input?.maxMebibytes ?? 1;
