import type { PipeTransform } from '@nestjs/common';
import { bind, readBody, wholeNumber } from '#rambase';
import type { RequestContext } from './request-context.js';

/**
 * Reads a body, JSON or XML, into the operation's DTO, and validates it by that class's `@Field`s. It stands in for
 * Nest's own ValidationPipe, which has neither XML nor RamBase's wrappers and errors.
 */
export class ValidationPipe implements PipeTransform {
  transform(context: RequestContext): object {
    const { call, request, bodyBytes, contentType } = context;
    const { dto, wrapper, isOptional } = call!.operation.input!;
    const address = { company: call!.store.company, ids: idsIn(context), isEdit: request.method === 'PUT' };
    const isLeftOut = isOptional && bodyBytes.length === 0;
    return (call!.input = isLeftOut ? bind(dto, []) : readBody(dto, wrapper, bodyBytes, contentType, address));
  }
}

/** The ids in a request's path, by their names. */
export function idsIn({ request }: RequestContext): Record<string, number> {
  const params = Object.entries(request.params as Record<string, string>);
  return Object.fromEntries(params.map(([name, text]) => [name, wholeNumber(name, text)]));
}
