import type { FastifyReply } from 'fastify';
import { CONTENT_TYPES, selected, toXml } from '#rambase';
import { htmlOf, pageFor } from '../console/html.js';
import type { Answer } from './answer.js';
import type { Exchange } from './exchange.js';
import { PAGE_HEADERS } from './page-headers.js';

/** Sets the answer's status and headers on the reply, and gives its body in the format that was asked for. */
export function render(answer: Answer, exchange: Exchange, reply: FastifyReply): string {
  reply.status(answer.status).headers(answer.headers);
  if (exchange.call) reply.header('Rolebook-Position', exchange.call.position);
  if (!answer.body) {
    reply.removeHeader('Content-Type');
    return '';
  }

  const format = answer.isAlwaysJson ? 'json' : exchange.format;
  const isError = answer.status >= 400;
  const body = isError ? answer.body : withSelection(answer.body, exchange);
  reply.header('Content-Type', CONTENT_TYPES[format]);
  if (format === 'json') return JSON.stringify(body);
  if (format === 'xml') return toXml(isError ? { error: body } : body);

  const page = pageFor(answer.status, body, exchange);
  reply.headers({ ...PAGE_HEADERS, ...page.headers });
  return htmlOf(page.body!);
}

function withSelection(body: object, { selection, call }: Exchange): object {
  if (!selection) return body;
  const { root } = call!.operation.output!;
  return { ...body, [root]: selected((body as Record<string, unknown>)[root], selection) };
}
