import type { FastifyReply } from 'fastify';
import { CONTENT_TYPES, selected, toJson, toXml } from '#rambase';
import type { Answer } from './answer.js';
import { PAGE_HEADERS } from './page-headers.js';
import type { Pages } from './pages.js';
import type { RequestContext } from './request-context.js';

/** Sets the answer's status and headers on the reply, and gives its body in the format that was asked for. */
export function render(
  answer: Answer,
  context: RequestContext,
  reply: FastifyReply,
  pages: Pages | undefined,
): string | Buffer {
  reply.status(answer.status).headers(answer.headers);
  if (context.call) reply.header('Rolebook-Position', context.call.position);
  if (!answer.body) {
    reply.removeHeader('Content-Type');
    return '';
  }

  const format = answer.isAlwaysJson || (context.format === 'html' && !pages) ? 'json' : context.format;
  const isError = answer.status >= 400;
  const body = isError ? answer.body : withSelection(answer.body, context);
  reply.header('Content-Type', CONTENT_TYPES[format]);
  if (format === 'json') return toJson(body);
  if (format === 'xml') return toXml(isError ? { error: body } : body);

  const { html, headers } = pages!.render(answer.status, body, context);
  reply.headers({ ...PAGE_HEADERS, ...headers });
  return html;
}

function withSelection(body: object, { selection, call }: RequestContext): object {
  if (!selection) return body;
  const { root } = call!.operation.output!;
  return { ...body, [root]: selected((body as Record<string, unknown>)[root], selection) };
}
