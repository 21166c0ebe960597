import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { CloudEvent } from '#contract';
import type { Checkpoint } from '#event-log';
import { Answer, render } from '../http/index.js';
import { cursorText, type Feed } from './feed.js';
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
  from: Checkpoint,
  top: number,
  pacer: Pacer,
): Promise<void> {
  const context = reply.request.context!;
  const { format } = context;
  const punctuation = PUNCTUATION[format as keyof typeof PUNCTUATION];
  const response = reply.raw;
  let [reached, end, unsent] = [from, from, 0];

  const writeFirst = async (): Promise<void> => {
    const page = await feed.page(from, top, format === 'html', () => !isGone(response));
    const { events } = page.first;
    [reached, end, unsent] = [page.first.end, page.end, page.count];
    context.call!.reflect(end.sequence);
    reply.header('Rolebook-Cursor', cursorText(end));
    if (events.length === unsent) return void reply.send(new Answer(200, { events }));

    const text = textOf(events);
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
    if (context.request.method === 'HEAD') response.end();
    else write(text, events.length);
  };

  const writeNext = async (): Promise<void> => {
    const { events, end: sliceEnd } = await feed.slice(reached, unsent, end.sequence);
    if (sliceEnd === reached) return void response.destroy();
    reached = sliceEnd;
    if (events.length === 0) return;

    const [text, { open, between }] = [textOf(events), punctuation];
    write(between + text.slice(text.indexOf(open) + open.length), events.length);
  };

  const textOf = (events: CloudEvent[]): string =>
    render(new Answer(200, { events }), context, reply, undefined).toString();

  const write = (text: string, count: number): void => {
    unsent -= count;
    if (unsent === 0) response.end(Buffer.from(text));
    else response.write(Buffer.from(text.slice(0, text.length - punctuation.close.length)));
  };

  await pacer.pass(response, writeFirst);
  while (response.headersSent && !response.writableEnded && !isGone(response)) {
    // It is too late for an error's status. A page that is broken off cannot be taken for a whole one.
    await pacer.pass(response, writeNext).catch(() => response.destroy());
  }
}
