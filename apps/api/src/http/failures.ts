import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { Catch, HttpException, Inject, Optional, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { CONTENT_TYPES } from '#rambase';
import { LOGGER, SETTINGS } from '../core.module.js';
import type { Settings } from '../settings/index.js';
import { Answer } from './answer.js';
import { challengeFor, loginErrorFields } from './oauth.js';
import { maxBodyBytesOf } from './operation.js';
import { Pages } from './pages.js';
import { render } from './render.js';
import { originOf, RequestContext } from './request-context.js';

/** Room for the longest filter, percent-encoded, beside a page key that repeats it. */
export const MAX_HEADER_BYTES = 128 * 1024;

const METHODS: HTTPMethods[] = ['GET', 'POST', 'PUT', 'DELETE'];

/** Whoever writes here, as RamBase allows, means the templates. */
const OF_ROLES = /^\/system\/roles(\/\d+(\/(duties|api-operations)(\/.*)?)?)?\/?$/i;

/** Gives every failure, the framework's own included, the one error shape. */
@Catch()
export class Failures implements ExceptionFilter {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    @Optional() private readonly pages?: Pages,
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    this.answer(thrown, http.getRequest(), http.getResponse());
  }

  answer(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
    const context = request.context ?? new RequestContext(request, this.settings.publicUrl);
    const found = ApiError.from(thrown) ?? fromFramework(thrown, context) ?? this.unexpected(thrown, request);
    const error = withLikelyCause(found, context);
    const { status } = error.definition;
    if (status === 503) this.logger.warn({ requestId: request.id, cause: (thrown as Error).message }, error.message);

    const body = error.body(context.language, (path) => context.link(path));
    const oauth = (request.routeOptions.url ?? context.path) === '/oauth2/access_token' && loginErrorFields(error);
    const answer = new Answer(status, { ...body, ...oauth }, headersFor(error), Boolean(oauth));
    reply.send(render(answer, context, reply, this.pages));
  }

  /** For bytes that never became a request. */
  answerOnSocket({ code = 'unreadable' }: NodeJS.ErrnoException, socket: Socket): void {
    if (!socket.writable || code === 'ECONNRESET') return void socket.destroy();

    const isOverflow = code === 'HPE_HEADER_OVERFLOW';
    const error = isOverflow
      ? new ApiError('headersTooLarge', [MAX_HEADER_BYTES])
      : new ApiError('malformedRequest', [code]);
    const baseUrl = this.settings.publicUrl ?? originOf(socket.localAddress, socket.localPort);
    const body = JSON.stringify(error.body('eng', (path) => baseUrl + path));
    const { status } = error.definition;
    const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nContent-Type: ${CONTENT_TYPES.json}\r\nConnection: close`;
    socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    socket.destroySoon();
  }

  private unexpected(err: unknown, { id }: FastifyRequest): ApiError {
    this.logger.error({ requestId: id, err }, 'Unexpected error');
    return new ApiError('internal', [id]);
  }
}

function fromFramework(thrown: unknown, { request, path, operation }: RequestContext): ApiError | undefined {
  const status = thrown instanceof HttpException ? thrown.getStatus() : (thrown as { statusCode?: number }).statusCode;
  if (status === undefined || status >= 500) return undefined;

  if (status === 413) {
    const bytes = maxBodyBytesOf(operation);
    return new ApiError('bodyTooLarge', [bytes / 2 ** 20, bytes]);
  }
  // The framework's messages quote the URL, which may hold a token.
  if (status !== 404) return new ApiError('malformedRequest', [(thrown as Error).message.replace(/\?[^']*/, '')]);

  if (OF_ROLES.test(path) && !['GET', 'HEAD'].includes(request.method)) {
    return new ApiError('rolesAreReadOnly', [request.method, 'GET']);
  }
  const allowed = METHODS.filter((method) => request.server.findRoute({ method, url: path }));
  const isWrongMethod = allowed.length > 0 && !allowed.includes(request.method);
  return isWrongMethod
    ? new ApiError('methodNotAllowed', [request.method, allowed.join(', ')])
    : new ApiError('routeNotFound', [path]);
}

function withLikelyCause(error: ApiError, { session }: RequestContext): ApiError {
  const mayBeForGroups = session?.lacksGroups && ['permissionMissing', 'companyForbidden'].includes(error.code);
  return mayBeForGroups ? new ApiError(error.code, error.parameters, [new ApiError('groupsLeftOut')]) : error;
}

function headersFor(error: ApiError): Record<string, string> {
  const challenge = challengeFor(error);
  if (challenge) return { 'WWW-Authenticate': challenge };

  switch (error.definition.status) {
    case 405:
      return { Allow: error.parameters[1]!.replace('GET', 'GET, HEAD') };
    case 429:
      return { 'Retry-After': '60' };
    case 503:
      return { 'Retry-After': '1' };
    default:
      return {};
  }
}
