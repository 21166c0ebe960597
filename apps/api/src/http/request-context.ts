import type { FastifyRequest } from 'fastify';
import { ApiError, languageOf, type Language } from '#contract';
import { acceptedFormat, FORMATS, Query, type Format, type Selection } from '#rambase';
import type { Call, CallRequest } from './call.js';
import type { OperationSpec } from './operation.js';
import type { Session } from './session.js';

declare module 'fastify' {
  interface FastifyRequest {
    context: RequestContext | undefined;
  }
}

/** What is known of any request, logged in or not: enough to answer it, if only with an error. */
export class RequestContext implements CallRequest {
  /** The base of the links in the answer. */
  readonly baseUrl: string;
  readonly path: string;
  readonly query: Query;
  /** As its route declares it. */
  readonly operation: OperationSpec | undefined;
  /** As the caller declared it. */
  readonly contentType: string | undefined;
  format: Format;
  language: Language = 'eng';
  selection: Selection | undefined;
  /** The company that links must keep, if the request named one. */
  linkedCompany: string | undefined;
  /** Set once the caller is known. */
  session: Session | undefined;
  /** Set if the session is a browser's own, rather than a program's: a secret of it that no renewal changes. */
  browserToken: string | undefined;
  /** Set once the caller is admitted. */
  call: Call | undefined;
  exportFile: number | undefined;

  constructor(
    readonly request: FastifyRequest,
    publicUrl: string | undefined,
  ) {
    this.baseUrl = publicUrl ?? requestedOrigin(request);
    const { url, headers } = request;
    const mark = url.includes('?') ? url.indexOf('?') : url.length;
    this.path = url.slice(0, mark);
    this.query = new Query(url.slice(mark + 1));
    this.operation = request.routeOptions.config?.operation;
    this.contentType = headers['content-type'];
    this.format = this.isAlwaysJson ? 'json' : acceptedFormat(headers.accept);
  }

  /** Apart from the constructor, because it may refuse, and the refusal needs a context. */
  readPreferences({ hasPages }: { hasPages: boolean }): void {
    const isList = this.operation?.output?.isList;
    const formats: Format[] = FORMATS.filter((format) => hasPages || format !== 'html');
    if (isList) formats.push('csv');
    this.format = this.query.choice('$format', this.isAlwaysJson ? ['json'] : formats) ?? this.format;
    this.language = languageOf(this.query.text('$lang'));
  }

  private get isAlwaysJson(): boolean {
    return this.operation?.question !== undefined;
  }

  get route(): unknown[] {
    const { method, routeOptions, params } = this.request;
    return [method, routeOptions.url, Object.values(params as object)];
  }

  get bodyBytes(): Buffer {
    const encoding = this.header('content-encoding');
    if (encoding && encoding.toLowerCase() !== 'identity') throw new ApiError('bodyCompressed', [encoding]);
    return (this.request.body as Buffer | undefined) ?? Buffer.alloc(0);
  }

  header(name: string): string | undefined {
    return this.request.headers[name]?.toString();
  }

  link(path: string): string {
    return this.linkedCompany ? `${this.baseUrl}${path}?$db=${this.linkedCompany}` : this.baseUrl + path;
  }

  /** This same request for another page. The token stays out of it. */
  pageLink(pageKey: string): string {
    const kept = this.query.entries.filter(([name]) => !/^\$(pagekey|skip)$/i.test(name));
    return this.baseUrl + withQuery(this.path, [...kept, ['$pageKey', pageKey]]);
  }
}

/** A path with its query, less any token or secret. */
export function withQuery(path: string, entries: [name: string, value: string][]): string {
  const pairs = entries
    .filter(([name]) => !/^(\$?access_token|client_secret)$/i.test(name))
    .map((pair) => pair.map(encodeURIComponent).join('=').replace(/^%24/, '$'));
  return pairs.length > 0 ? `${path}?${pairs.join('&')}` : path;
}

const PLAUSIBLE_HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;

/** Fastify takes the host and the scheme from a trusted proxy. */
function requestedOrigin({ host, protocol, socket }: FastifyRequest): string {
  if (!PLAUSIBLE_HOST.test(host)) return originOf(socket.localAddress, socket.localPort);
  return `${/^https$/i.test(protocol) ? 'https' : 'http'}://${host}`;
}

export function originOf(address = '127.0.0.1', port = 80): string {
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}
