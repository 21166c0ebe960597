import { applyDecorators, Controller, Get, Injectable, Post, type PipeTransform } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiExcludeController } from '@nestjs/swagger';
import type { JSX } from 'preact';
import { Answer, CurrentContext, LocalApi, type OperationSpec, type RequestContext } from '#api';
import { ApiError } from '#contract';
import { TooHeavy } from '#runtime';
import { guardedForm } from './form-guard.js';
import { Visit } from './visit.js';

/** A page, with the visit that it is drawn for. */
export class Page {
  constructor(
    readonly visit: Visit,
    readonly content: JSX.Element,
  ) {}
}

/** `id` is the one in the route's path, if it has one. */
export type PageMaker = (visit: Visit, id: number) => Promise<JSX.Element>;

type Drawn = JSX.Element | Promise<JSX.Element>;

export const ConsoleController = (path: string): ClassDecorator =>
  applyDecorators(Controller(path), ApiExcludeController());

/** These routes need no permission of their own: each call that they make to the API checks its own. */
function consoleRoute(method: typeof Get) {
  return (path: string, more: Pick<OperationSpec, 'isOpen' | 'file'> = {}): MethodDecorator => {
    const operation: OperationSpec = { summary: 'The console', isPage: true, ...more };
    return applyDecorators(method(path), RouteConfig({ operation }));
  };
}

export const PageAt = consoleRoute(Get);
export const FormAt = consoleRoute(Post);

/** The only way to a posted form, so that no handler can forget the guard. */
@Injectable()
class AsVisit implements PipeTransform {
  constructor(private readonly localApi: LocalApi) {}

  async transform(context: RequestContext): Promise<Visit> {
    const form = context.request.method === 'POST' ? await guardedForm(context) : undefined;
    return new Visit(this.localApi, context, form);
  }
}

export const CurrentVisit = (): ParameterDecorator => CurrentContext(AsVisit);

export async function show(visit: Visit, page: Drawn, status = 200): Promise<Answer<Page>> {
  return new Answer(status, new Page(visit, await page));
}

/** Acts on a form and goes to the link that `act` gives. A refusal shows the page again, with what was typed. */
export function submit(visit: Visit, act: () => Promise<string>, pageAgain: () => Drawn): Promise<Answer> {
  return orRefusal(visit, async () => Answer.redirect(await act()), pageAgain);
}

export async function orRefusal(visit: Visit, answer: () => Promise<Answer>, pageAgain: () => Drawn): Promise<Answer> {
  try {
    return await answer();
  } catch (thrown) {
    const refusal = (visit.form.refusal = ApiError.from(thrown));
    if (!refusal) throw thrown;
    return show(visit, pageAgain(), refusal.definition.status).catch((error: unknown) => {
      // A request that is too heavy is done again, and this one's write may have landed.
      throw error instanceof TooHeavy && refusal.code === 'outcomeUnknown' ? thrown : error;
    });
  }
}
