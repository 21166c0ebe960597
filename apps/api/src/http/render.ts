import type { FastifyReply } from 'fastify';
import { acceptedFormat, CONTENT_TYPES, selected, toJson, toXml } from '#rambase';
import type { Answer } from './answer.js';
import { CsvExport, csvFileName, csvOf } from './csv.js';
import { PAGE_HEADERS, type Pages } from './pages.js';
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

  const isError = answer.status >= 400;
  // An error must not be saved as if it were the file.
  const wanted = isError && context.format === 'csv' ? acceptedFormat(context.header('accept')) : context.format;
  const format = answer.isAlwaysJson || (wanted === 'html' && !pages) ? 'json' : wanted;
  reply.header('Content-Type', CONTENT_TYPES[format]);
  if (format === 'csv') return asFile(answer.body, context, reply);

  const body = isError ? answer.body : withSelection(answer.body, context);
  if (format === 'json') return toJson(body);
  if (format === 'xml') return toXml(isError ? { error: body } : body);

  const { html, headers } = pages!.render(answer.status, body, context);
  reply.headers({ ...PAGE_HEADERS, ...headers });
  return html;
}

function asFile(body: object, context: RequestContext, reply: FastifyReply): string {
  const { operation, store } = context.call!;
  reply.header('Content-Disposition', `attachment; filename="${csvFileName(store.company, operation)}"`);
  if (body instanceof CsvExport) return body.text;

  const items = (body as Record<string, unknown[]>)[operation.output!.root]!;
  return [...csvOf(items, operation, context)].join('');
}

function withSelection(body: object, { selection, call }: RequestContext): object {
  if (!selection) return body;
  const { root } = call!.operation.output!;
  return { ...body, [root]: selected((body as Record<string, unknown>)[root], selection) };
}
