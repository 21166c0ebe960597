import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { TooHeavy } from '#runtime';
import type { Failures } from '../http/failures.js';
import { MAX_LIGHT_BODY_BYTES } from '../http/operation.js';
import type { Background } from './background.js';
import { openExportFile } from './export-file.js';
import type { PassedAnswer, PassedRequest } from './jobs.js';

/** With this much waiting for slow readers, no further large answer is made. */
const MAX_UNSENT_BYTES = { inMemory: 256 * 2 ** 20, onDisk: 2 ** 30 };
type Place = keyof typeof MAX_UNSENT_BYTES;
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
  private readonly unsentBytes: Record<Place, number> = { inMemory: 0, onDisk: 0 };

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
    if (request.context!.format !== 'csv') return this.send(await this.answerTo(request), request, reply);

    const file = await openExportFile(this.background.dataDir);
    try {
      const answer = await this.answerTo(request, file.fd);
      if (answer.status !== 200) return this.send(answer, request, reply);

      // With its length told, a download that breaks off cannot pass for a whole one.
      const { size } = await file.stat();
      const isOver = this.countUntilSent('onDisk', size, request, reply);
      withHeadOf(answer, reply).header('Content-Length', size);
      reply.send(file.createReadStream({ start: 0 }));
      await isOver;
    } finally {
      await file.close();
    }
  }

  private async answerTo(request: FastifyRequest, exportFile?: number): Promise<PassedAnswer> {
    const place = exportFile === undefined ? 'inMemory' : 'onDisk';
    const isWanted = (): boolean => !request.socket.destroyed && this.unsentBytes[place] < MAX_UNSENT_BYTES[place];
    if (!isWanted()) throw new ApiError('busyWithLargeRequests');
    // A decision never waits for a writer.
    const isRead = ['GET', 'HEAD'].includes(request.method) || !!request.context!.operation?.question;
    return this.background.answer(asPassed(request, exportFile), isRead, isWanted);
  }

  private send(answer: PassedAnswer, request: FastifyRequest, reply: FastifyReply): void {
    const { buffer, byteOffset, byteLength } = answer.body;
    void this.countUntilSent('inMemory', byteLength, request, reply);
    withHeadOf(answer, reply).send(byteLength > 0 ? Buffer.from(buffer, byteOffset, byteLength) : undefined);
  }

  /** Resolves once the reader has it all, or is gone. */
  private countUntilSent(
    place: Place,
    bytes: number,
    { socket }: FastifyRequest,
    { raw }: FastifyReply,
  ): Promise<void> {
    return new Promise((resolve) => {
      if (socket.destroyed) return resolve();
      const release = (): void => {
        this.unsentBytes[place] -= bytes;
        // An answer that waits behind another on its connection gets no event of its own.
        for (const source of [raw, socket]) source.off('close', release);
        resolve();
      };
      this.unsentBytes[place] += bytes;
      for (const source of [raw, socket]) source.on('close', release);
      socket.setTimeout(STALLED_MS);
    });
  }
}

const withHeadOf = ({ status, headers }: PassedAnswer, reply: FastifyReply): FastifyReply =>
  reply.status(status).headers(passed({ ...headers, 'x-request-id': undefined }));

function asPassed(
  { id, method, url, headers, socket, body, context }: FastifyRequest,
  exportFile?: number,
): PassedRequest {
  return {
    // Fastify drops the body of an answer to HEAD, and needs it for the length.
    method: method === 'HEAD' ? 'GET' : method,
    url,
    headers: passed({ ...headers, 'content-type': context!.contentType, 'x-request-id': id }),
    remoteAddress: socket.remoteAddress,
    body: body as Buffer | undefined,
    caller: { session: context!.session, browserToken: context!.browserToken, exportFile },
  };
}
