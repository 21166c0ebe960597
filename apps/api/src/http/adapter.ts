import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { MAX_HEADER_BYTES, type Failures } from './failures.js';
import { maxBodyBytesOf } from './operation.js';

export const OPAQUE = 'application/octet-stream';

/** Fastify and its limits. It must exist before Nest has made anything, so `failures` is fetched on use. */
export function createAdapter(trustedProxies: string[] | undefined, failures: () => Failures): FastifyAdapter {
  const adapter = new FastifyAdapter({
    skipMiddie: true,
    trustProxy: trustedProxies,
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    requestTimeout: 120_000,
    // A request that arrives during shutdown is served like any other, and its connection closed.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true, caseSensitive: false },
    // Fastify would load Ajv and its serializer at every start.
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
    genReqId: requestId,
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      failures().answer(error, request, reply),
    clientErrorHandler: (error: Error, socket: Socket) => failures().answerOnSocket(error, socket),
  });
  keepBodiesAsBytes(adapter.getInstance<FastifyInstance>());
  return adapter;
}

function noSchemas(): never {
  throw new Error('A route declares an operation, not a Fastify schema.');
}

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

function keepBodiesAsBytes(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser([OPAQUE], { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  fastify.addHook('onRoute', (route) => {
    route.bodyLimit = maxBodyBytesOf(route.config?.operation);
  });
}
