import { applyDecorators, Controller, createParamDecorator, Get, Post } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiExcludeController } from '@nestjs/swagger';
import type { JSX } from 'preact';
import { ApiError } from '#contract';
import { Answer } from '../http/answer.js';
import type { OperationSpec } from '../http/operation.js';
import { exchangeOf } from '../http/parameters.js';
import { guardedForm } from './form-guard.js';
import { Submission } from './submission.js';
import { Visit } from './visit.js';

/** A page, with the visit that it is drawn for. */
export class Page {
  constructor(
    readonly visit: Visit,
    readonly content: JSX.Element,
  ) {}
}

type Drawn = JSX.Element | Promise<JSX.Element>;

export const ConsoleController = (path: string): ClassDecorator =>
  applyDecorators(Controller(path), ApiExcludeController());

/** These routes need no permission of their own: each call that they make to the API checks its own. */
function consoleRoute(method: typeof Get) {
  return (path: string, { isOpen = false } = {}): MethodDecorator => {
    const operation: OperationSpec = { summary: 'The console', status: 200, isConsole: true, isOpen };
    return applyDecorators(method(path), RouteConfig({ operation }));
  };
}

export const PageAt = consoleRoute(Get);
export const FormAt = consoleRoute(Post);

/** The only way to a posted form, so that no handler can forget the guard. */
export const CurrentVisit = createParamDecorator((_: unknown, context) => {
  const exchange = exchangeOf(context);
  return new Visit(exchange, exchange.request.method === 'POST' ? new Submission(guardedForm(exchange)) : undefined);
});

export async function show(visit: Visit, page: Drawn, status = 200): Promise<Answer<Page>> {
  return new Answer(status, new Page(visit, await page));
}

/** Acts on a form and goes to the link that `act` gives. A refusal shows the page again, with what was typed. */
export async function submit(visit: Visit, act: () => Promise<string>, pageAgain: () => Drawn): Promise<Answer> {
  try {
    return Answer.redirect(await act());
  } catch (thrown) {
    const refusal = (visit.form.refusal = ApiError.from(thrown));
    if (!refusal) throw thrown;
    return show(visit, pageAgain(), refusal.definition.status);
  }
}
