import { Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Admission, Answer, BrowserSessions, CurrentContext, LocalApi, type RequestContext } from '#api';
import { ApiError } from '#contract';
import { ConsoleController, ConsoleRoute, CurrentVisit, guardedForm, readCookie, setCookie } from '../http/index.js';
import { Visit } from '../http/index.js';
import { SECTIONS } from '../parts/index.js';
import { localPath, refusedSignIn, signedIn, signInAnswer, wayBackTo } from './sign-in-page.js';

@ConsoleController('')
export class SignInController {
  constructor(
    private readonly localApi: LocalApi,
    private readonly admission: Admission,
    private readonly sessions: BrowserSessions,
  ) {}

  @Get('/')
  @ConsoleRoute({ isOpen: true })
  async start(@CurrentVisit() visit: Visit, @Res({ passthrough: true }) reply: FastifyReply): Promise<Answer> {
    const { context } = visit;
    await this.admission.resume(context, reply).catch(() => undefined);

    const $db = visit.parameter('$db');
    if (!context.session) return Answer.redirect(visit.href('/console/sign-in', { next: $db && wayBackTo(context) }));
    return Answer.redirect(visit.href(SECTIONS.start.path, { $db }));
  }

  @Get('console/sign-in')
  @ConsoleRoute({ isOpen: true })
  form(@CurrentVisit() visit: Visit): Answer {
    return signInAnswer(visit, visit.parameter('next'));
  }

  @Post('console/sign-in')
  @ConsoleRoute({ isOpen: true })
  async signIn(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { context, form } = visit;
    const next = localPath(form.text('next'));
    try {
      const credentials = { clientId: form.text('clientId')?.trim() ?? '', secret: form.text('secret') ?? '' };
      return signedIn(context, await this.sessions.signInWithSecret(credentials, context.request), next);
    } catch (error) {
      return refusedSignIn(visit, next, error);
    }
  }

  /** Open, since admission needs the log and may need the issuer, and this browser must be signed out without them. */
  @Post('console/sign-out')
  @ConsoleRoute({ isOpen: true })
  async signOut(
    @CurrentContext() context: RequestContext,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Answer> {
    const visit = new Visit(this.localApi, context);
    const signIn = await this.sessions.read(readCookie(context, 'rolebook_session'));
    if (!signIn) return Answer.redirect(visit.href('/console/sign-in'));

    context.browserToken = signIn.id;
    await guardedForm(context);
    reply.headers(setCookie(context, 'rolebook_session', '', 0));
    await this.sessions.signOut(signIn).catch((error: unknown) => {
      const cause = ApiError.from(error);
      throw cause ? new ApiError('signOutUnrecorded', [cause.outsideHttp]) : error;
    });
    // The issuer still knows this browser, and would let the next person in under the same name.
    return Answer.redirect(visit.href('/console/sign-in', { prompt: 'person' in signIn.proof ? 'login' : undefined }));
  }
}
