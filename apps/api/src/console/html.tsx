import { renderToString } from 'preact-render-to-string';
import type { ErrorBody } from '#contract';
import { Answer } from '../http/answer.js';
import type { Exchange } from '../http/exchange.js';
import { ErrorPage, TreePage } from './generic-pages.js';
import { Page } from './routes.js';
import { signInAnswer, wayBackTo } from './login/sign-in-page.js';
import { Visit, VisitContext } from './visit.js';

/** Any answer's body as a page: a console page as it is, a 401 as the sign-in form, and the rest in a generic one. */
export function pageFor(status: number, body: object, exchange: Exchange): Answer<Page> {
  if (body instanceof Page) return new Answer(status, body);

  const visit = new Visit(exchange);
  if (status === 401) return signInAnswer(visit, wayBackTo(exchange), body as ErrorBody);
  return new Answer(
    status,
    new Page(visit, status >= 400 ? <ErrorPage error={body as ErrorBody} /> : <TreePage body={body} />),
  );
}

export function htmlOf({ visit, content }: Page): string {
  return `<!doctype html>${renderToString(<VisitContext.Provider value={visit}>{content}</VisitContext.Provider>)}`;
}
