import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { readBody, wholeNumber } from '#rambase';
import type { Exchange } from './exchange.js';

export const exchangeOf = (context: ExecutionContext): Exchange => context.getArgByIndex<FastifyRequest>(0).exchange!;

export const CurrentExchange = createParamDecorator((_: unknown, context) => exchangeOf(context));

export const CurrentCall = createParamDecorator((_: unknown, context) => exchangeOf(context).call);

/** The body, as the checked DTO that the operation declares. */
export const Input = createParamDecorator((_: unknown, context) => {
  const { call, bodyBytes, contentType } = exchangeOf(context);
  const { dto, wrapper } = call!.operation.input!;
  return (call!.input = readBody(dto, wrapper, bodyBytes, contentType));
});

/** An id in the path. */
export const Id = createParamDecorator((name: string, context) => {
  const params = exchangeOf(context).request.params as Record<string, string>;
  return wholeNumber(name, params[name]!);
});
