import { applyDecorators, Controller, Get, Injectable, Post, type PipeTransform } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiExcludeController } from '@nestjs/swagger';
import type { JSX } from 'preact';
import { Answer, CurrentContext, LocalApi, type OperationSpec, type RequestContext } from '#api';
import { ApiError } from '#contract';
import { TooHeavy } from '#runtime';
import { guardedForm } from './form-guard.js';
import { Visit, type Parameters } from './visit.js';

/** A page, with the visit that it is drawn for. */
export class Page {
  constructor(
    readonly visit: Visit,
    readonly content: JSX.Element,
  ) {}
}

/** `id` is the one in the route's path, if it has one. */
export type PageMaker = (visit: Visit, id: number) => Promise<JSX.Element>;

type Handler<Result> = (this: object, visit: Visit, ...ids: never[]) => Result | Promise<Result>;

type HandlerDecorator<Result> = (
  controller: object,
  name: string,
  method: { value?: Handler<Result | Answer> },
) => void;

export const ConsoleController = (path: string): ClassDecorator =>
  applyDecorators(Controller(path), ApiExcludeController());

/** These routes need no permission of their own: each call that they make to the API checks its own. */
export const ConsoleRoute = (more: Pick<OperationSpec, 'isOpen' | 'file'> = {}): MethodDecorator =>
  RouteConfig({ operation: { summary: 'The console', isPage: true, ...more } });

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

export const show = (visit: Visit, page: JSX.Element, status = 200): Answer<Page> =>
  new Answer(status, new Page(visit, page));

/** A GET, whose method takes the visit and any ids, and returns the page. */
export function PageAt(path: string): HandlerDecorator<JSX.Element> {
  return (controller, name, method) => {
    const draw = method.value as Handler<JSX.Element>;
    Reflect.defineMetadata(`page at ${path}`, draw, controller);
    method.value = async function (visit, ...ids) {
      return show(visit, await draw.call(this, visit, ...ids));
    };
    applyDecorators(Get(path), ConsoleRoute())(controller, name, method);
  };
}

interface FormOptions extends Pick<OperationSpec, 'file'> {
  /** The page that has the form. Default: the `@PageAt` of the same path, above it in its controller. */
  page?: Handler<JSX.Element>;
}

/**
 * A POST, whose method acts on `visit.form`, and returns the link to go to or the page of a next step.
 * If it is refused, the form's page is drawn again, with the reason and what was typed.
 */
export function FormAt(path: string, { page, file }: FormOptions = {}): HandlerDecorator<string | JSX.Element> {
  return (controller, name, method) => {
    const act = method.value as Handler<string | JSX.Element>;
    const drawAgain = page ?? (Reflect.getMetadata(`page at ${path}`, controller) as FormOptions['page']);
    if (!drawAgain) throw new Error(`The form at ${path} has no page to show a refusal on`);

    method.value = async function (visit, ...ids) {
      try {
        const next = await act.call(this, visit, ...ids);
        return typeof next === 'string' ? Answer.redirect(next) : show(visit, next);
      } catch (thrown) {
        return showRefusal(visit, thrown, () => drawAgain.call(this, visit, ...ids));
      }
    };
    applyDecorators(Post(path), ConsoleRoute({ file }))(controller, name, method);
  };
}

async function showRefusal(
  visit: Visit,
  thrown: unknown,
  draw: () => JSX.Element | Promise<JSX.Element>,
): Promise<Answer> {
  const refusal = (visit.form.refusal = ApiError.from(thrown));
  if (!refusal) throw thrown;
  try {
    return show(visit, await draw(), refusal.definition.status);
  } catch (error) {
    // A request that is too heavy is done again, and this one's write may have landed.
    throw error instanceof TooHeavy && refusal.code === 'outcomeUnknown' ? thrown : error;
  }
}

/** A link names one of these in `done`. It carries no text of its own, so nobody can put words on a page. */
export const NOTICES = new Map<string | undefined, string>();

/** Declares what the page after a form may say. The result is the query of the link to that page. */
export function notice(name: string, text: string): Parameters {
  if (NOTICES.has(name)) throw new Error(`Two notices are named ${name}`);
  NOTICES.set(name, text);
  return { done: name };
}

export const CREATED = notice('created', 'Created.');
export const SAVED = notice('saved', 'Saved.');
export const DELETED = notice('deleted', 'Deleted.');
