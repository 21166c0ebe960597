import { Readable } from 'node:stream';
import { Inject, Injectable, Optional } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { endOfTurn } from '#runtime';
import { LOGGER, SETTINGS, Shutdown } from './core.module.js';
import { Answer, BodyBudget, conditional, DOCS_HEADERS, hasBody, OPAQUE, Pages, render } from './http/index.js';
import { RequestContext, takesNoBody } from './http/index.js';
import { Admission } from './login/admission.js';
import { Metrics } from './monitoring/metrics.js';
import type { Settings } from './settings/index.js';

/** The router takes these as they are, and a URL parser, such as a proxy's or a background thread's, does not. */
const READ_TWO_WAYS = /#|^[^?]*(\\|\/(\.|%2e){1,2}(\/|\?|$))/i;

/** Makes every request go the same way: admit, read, handle, render, log. */
@Injectable()
export class RequestHooks {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly admission: Admission,
    private readonly metrics: Metrics,
    private readonly shutdown: Shutdown,
    @Optional() private readonly pages?: Pages,
  ) {}

  addTo(fastify: FastifyInstance): void {
    fastify.decorateRequest('context');
    // A hook rather than a Nest guard, which would run only after a stranger's 32 MiB had been read.
    fastify.addHook('onRequest', (request, reply) => this.admit(request, reply));
    new BodyBudget().addTo(fastify);
    fastify.addHook('onRoute', (route) => {
      if (!takesNoBody(route.config?.operation)) return;
      route.preValidation = (request, _reply, done) => done(hasBody(request) ? new ApiError('bodyUnused') : undefined);
    });

    fastify.addHook('preSerialization', (request, reply, payload, done) => {
      if (this.shutdown.hasBegun) reply.header('Connection', 'close');
      if (payload instanceof Answer) {
        const answer = conditional(payload as Answer, request.context!);
        // Fastify sends bytes as well, though its types ask for a string.
        reply.serializer(() => render(answer, request.context!, reply, this.pages) as string);
      }
      done(null, payload);
    });

    // An empty text would get a Content-Length of 0, which on a 304 speaks of the reader's copy.
    fastify.addHook('onSend', (_request, { statusCode }, payload, done) =>
      done(null, statusCode === 304 ? Readable.from([]) : payload),
    );

    fastify.addHook('onResponse', (request, reply, done) => {
      this.log(request, reply);
      done();
    });
  }

  private async admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    // Requests that arrive together then take each step together, which keeps its code in the processor's cache.
    await endOfTurn();
    reply.headers({ 'X-Request-Id': request.id, 'X-Content-Type-Options': 'nosniff' });
    const context = (request.context = new RequestContext(request, this.settings.publicUrl));
    // Fastify would refuse a type that is missing or garbled. The context has kept the declared one for its charset.
    request.headers['content-type'] = OPAQUE;
    const { operation } = context;
    // That standard asks for any id to be echoed, also one that is unfit for the logs.
    if (operation?.question) reply.header('X-Request-Id', context.header('x-request-id') ?? request.id);
    context.readPreferences({ hasPages: this.pages !== undefined });

    if (operation) reply.headers({ 'Cache-Control': 'no-store', Vary: 'Accept' });
    else if (request.routeOptions.url?.startsWith('/docs')) reply.headers(DOCS_HEADERS);
    if (operation?.isPage) context.format = 'html';
    if (operation && READ_TWO_WAYS.test(request.url))
      throw new ApiError('malformedRequest', ['#, \\ or a dot segment in the URL']);
    if (operation && !operation.isOpen) await this.admission.admit(context, operation, reply);
  }

  private log(
    { id, method, context, routeOptions }: FastifyRequest,
    { statusCode: status, elapsedTime }: FastifyReply,
  ): void {
    this.metrics.countRequest(method, routeOptions.url, status, elapsedTime / 1000);
    // The path only: a query may hold a token.
    const { path, call } = context ?? {};
    const [ms, clientId] = [Math.round(elapsedTime * 10) / 10, call?.session.client.clientId];
    // People share entries.
    const subjectId = call?.session.subjectId;
    const line = { requestId: id, method, path, status, ms, clientId, subjectId, company: call?.store.company };
    this.logger[path?.startsWith('/health/') ? 'debug' : 'info'](line, 'request');
  }
}
