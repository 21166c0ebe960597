import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { TooHeavy } from '#runtime';
import type { Failures } from '../http/failures.js';
import { MAX_LIGHT_BODY_BYTES } from '../http/operation.js';
import type { Background } from './background.js';
import type { PassedRequest } from './jobs.js';

/** With this much waiting for slow readers, no further large answer is made. */
const MAX_UNSENT_BYTES = 256 * 2 ** 20;
/** A reader that takes nothing for this long is cut off. */
const STALLED_MS = 30_000;

/** Each concerns one connection, and not the request or the answer that it carries. */
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'content-length', 'transfer-encoding', 'expect', 'date'];

const passed = <Headers extends object>(headers: Headers): Headers =>
  Object.fromEntries(
    Object.entries(headers).filter(([name, value]) => value !== undefined && !OF_THE_CONNECTION.includes(name)),
  ) as Headers;

/** Has a request that proved too heavy done again in the background, from its start, and passes the answer on. */
@Catch(TooHeavy)
export class HandOver implements ExceptionFilter {
  private unsentBytes = 0;

  constructor(
    private readonly background: Background,
    private readonly failures: Failures,
  ) {}

  addTo(fastify: FastifyInstance): void {
    fastify.addHook('preHandler', ({ body, context }, _reply, done) => {
      // Only for a caller who is logged in: the count of failed logins is kept on this thread.
      const isLarge = context?.call && body instanceof Buffer && body.length > MAX_LIGHT_BODY_BYTES;
      done(isLarge ? new TooHeavy() : undefined);
    });
  }

  catch(_: TooHeavy, host: ArgumentsHost): void {
    const [request, reply] = host.getArgs<[FastifyRequest, FastifyReply]>();
    this.handOver(request, reply).catch((error: unknown) => this.failures.answer(error, request, reply));
  }

  private async handOver(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const isWanted = (): boolean => !request.socket.destroyed && this.unsentBytes < MAX_UNSENT_BYTES;
    if (!isWanted()) throw new ApiError('busyWithLargeRequests');
    // A decision never waits for a writer.
    const isRead = ['GET', 'HEAD'].includes(request.method) || !!request.routeOptions.config.operation?.question;
    const { status, headers, body } = await this.background.answer(asPassed(request), isRead, isWanted);

    if (!request.socket.destroyed) this.countUntilSent(body.byteLength, request, reply);
    reply.status(status).headers(passed({ ...headers, 'x-request-id': undefined }));
    reply.send(body.byteLength > 0 ? Buffer.from(body.buffer, body.byteOffset, body.byteLength) : undefined);
  }

  private countUntilSent(bytes: number, { socket }: FastifyRequest, { raw }: FastifyReply): void {
    const release = (): void => {
      this.unsentBytes -= bytes;
      // An answer that waits behind another on its connection gets no event of its own.
      for (const source of [raw, socket]) source.off('close', release);
    };
    this.unsentBytes += bytes;
    for (const source of [raw, socket]) source.on('close', release);
    socket.setTimeout(STALLED_MS);
  }
}

function asPassed({ id, method, url, headers, socket, body, context }: FastifyRequest): PassedRequest {
  return {
    // Fastify drops the body of an answer to HEAD, and needs it for the length.
    method: method === 'HEAD' ? 'GET' : method,
    url,
    headers: passed({ ...headers, 'content-type': context!.contentType, 'x-request-id': id }),
    remoteAddress: socket.remoteAddress,
    body: body as Buffer | undefined,
    caller: { session: context!.session, browserToken: context!.browserToken },
  };
}
