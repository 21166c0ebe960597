import { applyDecorators, createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import { bind, readBody, wholeNumber } from '#rambase';
import { documented } from '../openapi/operation-docs.js';
import type { OperationSpec } from './operation.js';
import type { RequestContext } from './request-context.js';

export const Operation = (operation: OperationSpec): MethodDecorator =>
  applyDecorators(RouteConfig({ operation }), documented(operation));

const contextOf = (host: ExecutionContext): RequestContext => host.getArgByIndex<FastifyRequest>(0).context!;

export const CurrentContext = createParamDecorator((_: unknown, host) => contextOf(host));

export const CurrentCall = createParamDecorator((_: unknown, host) => contextOf(host).call);

/** The body, as the checked DTO that the operation declares. */
export const Input = createParamDecorator((_: unknown, host) => {
  const { call, request, bodyBytes, contentType } = contextOf(host);
  const { dto, wrapper, isOptional } = call!.operation.input!;
  const address = { company: call!.store.company, ids: idsIn(host), isEdit: request.method === 'PUT' };
  return (call!.input =
    isOptional && bodyBytes.length === 0 ? bind(dto, []) : readBody(dto, wrapper, bodyBytes, contentType, address));
});

/** An id in the path. */
export const Id = createParamDecorator((name: string, host) => {
  const params = contextOf(host).request.params as Record<string, string>;
  return wholeNumber(name, params[name]!);
});

/** Every id in the path, by its name. */
export const Ids = createParamDecorator((_: unknown, host) => idsIn(host));

function idsIn(host: ExecutionContext): Record<string, number> {
  const params = Object.entries(contextOf(host).request.params as Record<string, string>);
  return Object.fromEntries(params.map(([name, text]) => [name, wholeNumber(name, text)]));
}
