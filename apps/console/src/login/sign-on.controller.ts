import { Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Answer, BrowserSessions, SignOn } from '#api';
import { ApiError } from '#contract';
import { ConsoleController, ConsoleRoute, CurrentVisit, readCookie, setCookie, type Visit } from '../http/index.js';
import { localPath, refusedSignIn, signedIn } from './sign-in-page.js';

/** It waits in a cookie, and a browser drops one that is too long. */
const MAX_NEXT_LENGTH = 1000;

/** To the issuer and back. */
@ConsoleController('console/sign-on')
export class SignOnController {
  constructor(
    private readonly signOn: SignOn,
    private readonly sessions: BrowserSessions,
  ) {}

  /** A link rather than a form, since the pages' policy lets no form lead to another site. */
  @Get('')
  @ConsoleRoute({ isOpen: true })
  async begin(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { context } = visit;
    if (!visit.hasSignOn) throw new ApiError('routeNotFound', [context.path]);

    const asked = localPath(visit.parameter('next'));
    const next = asked.length > MAX_NEXT_LENGTH ? '/' : asked;
    try {
      const redirectUri = `${context.baseUrl}/console/sign-on/callback`;
      const { url, cookie } = await this.signOn.begin(redirectUri, next, visit.parameter('prompt') === 'login');
      return Answer.redirect(url, setCookie(context, 'rolebook_sign_on', cookie.value, cookie.seconds));
    } catch (error) {
      return refusedSignIn(visit, next, error);
    }
  }

  @Get('callback')
  @ConsoleRoute({ isOpen: true })
  async finish(@CurrentVisit() visit: Visit, @Res({ passthrough: true }) reply: FastifyReply): Promise<Answer> {
    const { context } = visit;
    try {
      const answer = new URLSearchParams(context.query.entries);
      const { cookie, next } = await this.sessions.signInWithIssuer(readCookie(context, 'rolebook_sign_on'), answer);
      reply.headers(setCookie(context, 'rolebook_sign_on', '', 0));
      return signedIn(context, cookie, next);
    } catch (error) {
      // Whoever was refused may have another account, which the issuer would not ask for by itself.
      return refusedSignIn(visit, undefined, error, 'login');
    }
  }
}
