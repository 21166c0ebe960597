import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { offerPage } from '../console/pages.js';
import type { Services } from '../services.js';
import { admit } from './admit.js';
import { Answer } from './answer.js';
import { Exchange } from './exchange.js';
import { MAX_HEADER_BYTES, type Failures } from './failures.js';
import { maxMebibytesOf } from './operation.js';
import { DOCS_HEADERS } from './page-headers.js';
import { render } from './render.js';

const OPAQUE = 'application/octet-stream';

/** Fastify, set up so that every request goes the same way: admit, read, handle, render, log. */
export function createAdapter(services: Services, failures: Failures): FastifyAdapter {
  const adapter = new FastifyAdapter({
    skipMiddie: true,
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    requestTimeout: 120_000,
    // A request that arrives during shutdown is served like any other, and its connection closed.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true, caseSensitive: false },
    genReqId: requestId,
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      failures.answer(error, request, reply),
    clientErrorHandler: (error: Error, socket: Socket) => failures.answerOnSocket(error, socket),
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  keepBodiesAsBytes(fastify);
  addHooks(fastify, services);
  fastify.addHook('onRoute', offerPage);
  return adapter;
}

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

function keepBodiesAsBytes(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser([OPAQUE], { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  fastify.addHook('onRoute', (route) => {
    route.bodyLimit = maxMebibytesOf(route.config?.operation) * 2 ** 20;
  });
}

function addHooks(fastify: FastifyInstance, services: Services): void {
  const { logger, metrics, shutdown } = services;
  fastify.decorateRequest('exchange');

  // A hook rather than a Nest guard, which would run only after a stranger's 32 MiB had been read.
  fastify.addHook('onRequest', async (request, reply) => {
    reply.headers({ 'X-Request-Id': request.id, 'X-Content-Type-Options': 'nosniff' });
    const exchange = (request.exchange = new Exchange(request, services));
    // Fastify would refuse a type that is missing or garbled. The exchange has kept the declared one for its charset.
    request.headers['content-type'] = OPAQUE;
    exchange.readPreferences();

    const { operation, url } = request.routeOptions.config;
    if (operation) reply.header('Cache-Control', 'no-store');
    else if (url?.startsWith('/docs')) reply.headers(DOCS_HEADERS);
    if (operation?.isConsole) exchange.format = 'html';
    if (operation && !operation.isOpen) await admit(exchange, operation);
  });

  fastify.addHook('preSerialization', (request, reply, payload, done) => {
    if (shutdown.hasBegun) reply.header('Connection', 'close');
    if (payload instanceof Answer) reply.serializer(() => render(payload as Answer, request.exchange!, reply));
    done(null, payload);
  });

  fastify.addHook('onResponse', ({ id, method, exchange, routeOptions }, { statusCode, elapsedTime }, done) => {
    metrics.countRequest(method, routeOptions.url, statusCode, elapsedTime / 1000);
    // The path only: a query may hold a token.
    const { path, call } = exchange ?? {};
    const line = {
      requestId: id,
      method,
      path,
      status: statusCode,
      ms: Math.round(elapsedTime * 10) / 10,
      clientId: call?.session.client.clientId,
      company: call?.store.company,
    };
    logger[path?.startsWith('/health/') ? 'debug' : 'info'](line, 'request');
    done();
  });
}
