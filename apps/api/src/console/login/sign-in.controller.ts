import { ApiError } from '#contract';
import { Answer } from '../../http/answer.js';
import { Logins } from '../../login/logins.js';
import { pathPrefixOf, readCookie, setCookie } from '../cookies.js';
import { SECTIONS, sectionsOpenTo } from '../parts/masthead.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt } from '../routes.js';
import type { Visit } from '../visit.js';
import { signInAnswer, wayBackTo } from './sign-in-page.js';

/** Printable ASCII with no backslash and no "//" in the path, so that no browser can read another host into it. */
const LOCAL_PATH = /^(?![^?]*\/\/)\/[!-[\]-~]*$/;

@ConsoleController('')
export class SignInController {
  constructor(private readonly logins: Logins) {}

  @PageAt('/', { isOpen: true })
  async start(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { exchange } = visit;
    const token = readCookie(exchange, 'rolebook_session');
    exchange.session = token ? await this.logins.sessionOf(token).catch(() => undefined) : undefined;

    const $db = visit.parameter('$db');
    if (!exchange.session) return Answer.redirect(visit.href('/console/sign-in', { next: $db && wayBackTo(exchange) }));
    const [first = SECTIONS.templates] = sectionsOpenTo(visit);
    return Answer.redirect(visit.href(first.path, { $db }));
  }

  @PageAt('console/sign-in', { isOpen: true })
  form(@CurrentVisit() visit: Visit): Answer {
    return signInAnswer(visit, visit.parameter('next'));
  }

  @FormAt('console/sign-in', { isOpen: true })
  async signIn(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { exchange, form } = visit;
    const next = form.text('next') ?? '/';
    try {
      const token = await this.logins.logIn(
        form.text('clientId')?.trim() ?? '',
        form.text('secret') ?? '',
        exchange.request.ip,
      );
      const cookie = setCookie(exchange, 'rolebook_session', token, this.logins.tokenSeconds);
      return Answer.redirect(pathPrefixOf(exchange.baseUrl) + (LOCAL_PATH.test(next) ? next : '/'), cookie);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return signInAnswer(
        visit,
        next,
        error.body(exchange.language, (path) => exchange.link(path)),
      );
    }
  }

  @FormAt('console/sign-out')
  signOut(@CurrentVisit() visit: Visit): Answer {
    const cookie = setCookie(visit.exchange, 'rolebook_session', '', 0);
    return Answer.redirect(visit.href('/console/sign-in', { $db: undefined }), cookie);
  }
}
