import type { FastifyReply } from 'fastify';
import type { OutgoingHttpHeaders } from 'node:http';
import type { CloudEvent } from '#contract';
import { Answer } from '../http/answer.js';
import { render } from '../http/render.js';
import type { Feed } from './feed.js';
import { isGone, type Pacer } from './pacer.js';

/** What stands before, between and after the events of a page. */
const PUNCTUATION = {
  json: { open: '{"events":[', between: ',', close: ']}' },
  xml: { open: '<Events>', between: '', close: '</Events>' },
  // The end of the header.
  csv: { open: '\r\n', between: '', close: '' },
};

/** A page may be 500 MB, so one of several slices is sent as it is read. A browser is shown its first slice only. */
export async function sendPage(
  reply: FastifyReply,
  feed: Feed,
  after: number,
  top: number,
  pacer: Pacer,
): Promise<void> {
  const context = reply.request.context!;
  const { format } = context;
  const punctuation = PUNCTUATION[format as keyof typeof PUNCTUATION];
  const response = reply.raw;
  let end = after + top;

  const writeFirst = async (): Promise<void> => {
    const events = await feed.slice(after, end - after);
    const reached = after + events.length;
    const mayBeMore = events.length > 0 && reached < end && format !== 'html';
    end = mayBeMore ? Math.min(end, await feed.head()) : reached;
    if (events.length > 0) context.call!.reflect(end);
    if (reached >= end) return void reply.send(new Answer(200, { events }));

    const text = textOf(events);
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
    if (context.request.method === 'HEAD') response.end();
    else write(text, events.length);
  };

  const writeNext = async (): Promise<void> => {
    const events = await feed.slice(after, end - after);
    if (events.length === 0) return void response.destroy();

    const [text, { open, between }] = [textOf(events), punctuation];
    write(between + text.slice(text.indexOf(open) + open.length), events.length);
  };

  const textOf = (events: CloudEvent[]): string =>
    render(new Answer(200, { events }), context, reply, undefined).toString();

  const write = (text: string, count: number): void => {
    after += count;
    if (after === end) response.end(Buffer.from(text));
    else response.write(Buffer.from(text.slice(0, text.length - punctuation.close.length)));
  };

  await pacer.pass(response, writeFirst);
  while (response.headersSent && !response.writableEnded && !isGone(response)) {
    // It is too late for an error's status. A page that is broken off cannot be taken for a whole one.
    await pacer.pass(response, writeNext).catch(() => response.destroy());
  }
}
