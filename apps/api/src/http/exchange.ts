import type { FastifyRequest } from 'fastify';
import {
  acceptedFormat,
  ApiError,
  languageOf,
  Query,
  requestedFormat,
  type Format,
  type Language,
  type Selection,
} from '#rambase';
import type { Call } from './call.js';

const PLAUSIBLE_HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;

declare module 'fastify' {
  interface FastifyRequest {
    exchange: Exchange | undefined;
  }
}

/** What is known of any request, logged in or not: enough to answer it, if only with an error. */
export class Exchange {
  readonly path: string;
  readonly query: Query;
  readonly baseUrl: string;
  /** As the caller declared it. */
  readonly contentType: string | undefined;
  format: Format;
  language: Language = 'eng';
  selection: Selection | undefined;
  /** The company that links must keep, if the request named one. */
  linkedCompany: string | undefined;
  /** Set once the caller is logged in. */
  call: Call | undefined;

  constructor(
    readonly request: FastifyRequest,
    publicUrl: string | undefined,
  ) {
    const { url, headers, socket } = request;
    const mark = url.includes('?') ? url.indexOf('?') : url.length;
    this.path = url.slice(0, mark);
    this.query = new Query(url.slice(mark + 1));
    this.contentType = headers['content-type'];
    this.format = acceptedFormat(headers.accept);

    const isPlausible = PLAUSIBLE_HOST.test(headers.host ?? '');
    this.baseUrl =
      publicUrl ?? (isPlausible ? `http://${headers.host}` : originOf(socket.localAddress, socket.localPort));
  }

  /** Apart from the constructor, because it may refuse, and the refusal needs an exchange. */
  readPreferences(): void {
    this.format = requestedFormat(this.query) ?? this.format;
    this.language = languageOf(this.query.text('$lang'));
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
    const kept = this.query.entries.filter(
      ([name]) => !/^(\$?access_token|\$pagekey|\$skip|client_secret)$/i.test(name),
    );
    const pairs = [...kept, ['$pageKey', pageKey]].map((pair) =>
      pair.map(encodeURIComponent).join('=').replace(/^%24/, '$'),
    );
    return `${this.baseUrl}${this.path}?${pairs.join('&')}`;
  }
}

export function originOf(address = '127.0.0.1', port = 80): string {
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}
