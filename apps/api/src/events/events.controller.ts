import type { OutgoingHttpHeaders } from 'node:http';
import { Controller, Get, Res } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { CLOUD_EVENT } from '#contract';
import { Shutdown } from '../core.module.js';
import { CurrentCall, Operation, type Call } from '../http/index.js';
import { COUNT, TEXT, TOP } from '../openapi/schemas.js';
import { EventFilter, WITHOUT_PEOPLE } from './event-filter.js';
import { CURSOR, MAX_TOP, readFeedRequest } from './feed-request.js';
import { Feed } from './feed.js';
import { streamFeed } from './live-feed.js';
import { Pacer } from './pacer.js';
import { sendPage } from './paged-feed.js';

@ApiTags('Events')
@Controller('system/events')
export class EventsController {
  constructor(
    private readonly shutdown: Shutdown,
    private readonly pacer: Pacer,
  ) {}

  @Get()
  @Operation({
    summary: 'Read events, or follow them live with Accept: text/event-stream',
    needs: ['repository:read'],
    output: { root: 'events', item: CLOUD_EVENT, isList: true },
    canBeFollowed: true,
    parameters: {
      cursor: {
        description: 'The header Rolebook-Cursor of the page before. 410 if its event is gone, as after a restore',
        schema: { type: 'string', pattern: CURSOR.source },
      },
      after: { description: 'Instead of a cursor: a sequence to start after', schema: COUNT },
      logid: { description: "That event's log id", schema: TEXT, mayBeEmpty: true },
      $filter: {
        description: `On Type alone. Without access:read, leave people out with ${WITHOUT_PEOPLE}`,
        schema: TEXT,
        mayBeEmpty: true,
      },
      $top: { description: `At most ${MAX_TOP}`, schema: TOP },
    },
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, schema: { type: 'string', pattern: CURSOR.source } })
  async events(@CurrentCall() call: Call, @Res() reply: FastifyReply): Promise<void> {
    const { cursor, filter, top, isLive } = readFeedRequest(call.request);
    const feed = new Feed(call.store, new EventFilter(call, filter));

    // The feed comes from the log itself. This read settles the position, and that it is the expected log.
    await call.read(() => undefined);
    const from = await feed.find(cursor);
    if (!isLive) return sendPage(reply, feed, from, top, this.pacer);

    // A stream that would be refused before its first event gets a status, which keeps a browser from reconnecting.
    const { events, refusal } = await feed.slice(from, 1);
    if (refusal && events.length === 0) throw refusal;

    reply.headers({
      'Content-Type': 'text/event-stream',
      'Rolebook-Position': call.position,
      'X-Accel-Buffering': 'no',
    });
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
    if (reply.request.method === 'HEAD') reply.raw.end();
    else await streamFeed(reply.raw, call, feed, from, this.pacer, this.shutdown.signal);
  }
}
