import { Injectable } from '@nestjs/common';
import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { Answer, LocalApi, type Cookie, type Pages, type RequestContext } from '#api';
import { ApiError, type ErrorBody } from '#contract';
import { assertFitsPage, Page, readCookie, setCookie, show, Visit, VisitContext } from './http/index.js';
import { signInAnswer, wayBackTo } from './login/sign-in-page.js';
import { ErrorPage, TreePage } from './parts/index.js';

/** Gives the API its HTML. */
@Injectable()
export class ConsolePages implements Pages {
  constructor(private readonly localApi: LocalApi) {}

  cookieOf(context: RequestContext): string | undefined {
    return readCookie(context, 'rolebook_session');
  }

  headersFor({ value, seconds }: Cookie, context: RequestContext): Record<string, string> {
    return setCookie(context, 'rolebook_session', value, seconds);
  }

  render(status: number, body: object, context: RequestContext): { html: string; headers: object } {
    const { body: page, headers } = pageFor(status, body, new Visit(this.localApi, context));
    const html = renderToString(<VisitContext.Provider value={page!.visit}>{page!.content}</VisitContext.Provider>);
    return { html: `<!doctype html>${html}`, headers };
  }
}

/** Any answer's body as a page: a console page as it is, a 401 as the sign-in form, and the rest in a generic one. */
function pageFor(status: number, body: object, visit: Visit): Answer<Page> {
  if (body instanceof Page) return new Answer(status, body);
  if (status === 401) return signInAnswer(visit, wayBackTo(visit.context), body as ErrorBody);
  const content = status >= 400 ? <ErrorPage error={body as ErrorBody} /> : treePage(body, visit);
  return show(visit, content, status);
}

/** The status stays as it is even where the body cannot be shown, since a write has landed by now. */
function treePage(body: object, { context }: Visit): JSX.Element {
  try {
    assertFitsPage(body);
    return <TreePage body={body} />;
  } catch (error) {
    return <TreePage body={{ notShown: ApiError.from(error)!.text(context.language) }} />;
  }
}
