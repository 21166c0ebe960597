import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import { wholeNumber } from '#rambase';
import type { ListAnswer } from './answer.js';
import type { OperationSpec } from './operation.js';
import type { RequestContext } from './request-context.js';
import { idsIn, ValidationPipe } from './validation.pipe.js';

/** What a handler must return, as far as its declaration tells. */
type AnswerTo<Spec> = Spec extends { paged: object; output: { root: infer Root extends string } }
  ? Promise<ListAnswer<Root, unknown>>
  : unknown;

type HandlerDecorator<Spec> = (
  target: object,
  name: string,
  descriptor: { value?: (...args: never[]) => AnswerTo<Spec> },
) => void;

/** The declaration of each handler. */
export const OPERATION_OF = new WeakMap<object, OperationSpec>();

/** Declares what a handler needs, takes and gives. */
export function Operation<const Spec extends OperationSpec>(operation: Spec): HandlerDecorator<Spec> {
  return (target, name, descriptor) => {
    OPERATION_OF.set(descriptor.value!, operation);
    RouteConfig({ operation })(target, name, descriptor);
  };
}

const contextOf = (host: ExecutionContext): RequestContext => host.getArgByIndex<FastifyRequest>(0).context!;

export const CurrentContext = createParamDecorator((_: unknown, host) => contextOf(host));

export const CurrentCall = createParamDecorator((_: unknown, host) => contextOf(host).call);

/** The body, as the validated DTO that the operation declares. It is a handler's last parameter. */
export const Input = (): ParameterDecorator => CurrentContext(new ValidationPipe());

/** The body as it was sent, where the operation declares a `file`. */
export const FileBytes = createParamDecorator((_: unknown, host) => contextOf(host).bodyBytes);

/** An id in the path. */
export const Id = createParamDecorator((name: string, host) => {
  const params = contextOf(host).request.params as Record<string, string>;
  return wholeNumber(name, params[name]!);
});

/** Every id in the path, by its name. */
export const Ids = createParamDecorator((_: unknown, host) => idsIn(contextOf(host)));
