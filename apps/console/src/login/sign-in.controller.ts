import { Answer, Door } from '#api';
import { ApiError } from '#contract';
import { pathPrefixOf, readCookie, setCookie } from '../cookies.js';
import { SECTIONS, sectionsOpenTo } from '../parts/masthead.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt } from '../routes.js';
import type { Visit } from '../visit.js';
import { signInAnswer, wayBackTo } from './sign-in-page.js';

/** Printable ASCII with no backslash and no "//" in the path, so that no browser can read another host into it. */
const LOCAL_PATH = /^(?![^?]*\/\/)\/[!-[\]-~]*$/;

@ConsoleController('')
export class SignInController {
  constructor(private readonly door: Door) {}

  @PageAt('/', { isOpen: true })
  async start(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { context } = visit;
    const token = readCookie(context, 'rolebook_session');
    context.session = token ? await this.door.logins.sessionOf(token).catch(() => undefined) : undefined;

    const $db = visit.parameter('$db');
    if (!context.session) return Answer.redirect(visit.href('/console/sign-in', { next: $db && wayBackTo(context) }));
    const [first = SECTIONS.templates] = sectionsOpenTo(visit);
    return Answer.redirect(visit.href(first.path, { $db }));
  }

  @PageAt('console/sign-in', { isOpen: true })
  form(@CurrentVisit() visit: Visit): Answer {
    return signInAnswer(visit, visit.parameter('next'));
  }

  @FormAt('console/sign-in', { isOpen: true })
  async signIn(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { context, form } = visit;
    const next = form.text('next') ?? '/';
    try {
      const credentials = { clientId: form.text('clientId')?.trim() ?? '', secret: form.text('secret') ?? '' };
      const { token } = await this.door.logins.logIn([credentials], context.request);
      const cookie = setCookie(context, 'rolebook_session', token, this.door.logins.tokenSeconds);
      return Answer.redirect(pathPrefixOf(context.baseUrl) + (LOCAL_PATH.test(next) ? next : '/'), cookie);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return signInAnswer(
        visit,
        next,
        error.body(context.language, (path) => context.link(path)),
      );
    }
  }

  @FormAt('console/sign-out')
  signOut(@CurrentVisit() visit: Visit): Answer {
    const cookie = setCookie(visit.context, 'rolebook_session', '', 0);
    return Answer.redirect(visit.href('/console/sign-in', { $db: undefined }), cookie);
  }
}
