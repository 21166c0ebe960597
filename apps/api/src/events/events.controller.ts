import { Controller, Get, Res } from '@nestjs/common';
import { ApiHeader, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { OutgoingHttpHeaders } from 'node:http';
import { CLOUD_EVENT } from '#contract';
import { parseTop } from '#rambase';
import { Shutdown } from '../core.module.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { Feed } from './feed.js';
import { streamFeed } from './live-feed.js';
import { Pacer } from './pacer.js';
import { sendPage } from './paged-feed.js';

const MAX_TOP = 1000;
const DEFAULT_TOP = 100;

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
    parameters: { after: { schema: {} }, logid: { schema: {}, mayBeEmpty: true }, $top: { schema: {} } },
  })
  @ApiQuery({
    name: 'after',
    required: false,
    description: 'The last sequence seen',
    schema: { type: 'integer', minimum: 0 },
  })
  @ApiQuery({ name: 'logid', required: false, description: "That event's log id", schema: { type: 'string' } })
  @ApiQuery({
    name: '$top',
    required: false,
    description: `At most ${MAX_TOP}`,
    schema: { type: 'integer', minimum: 0 },
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, schema: { type: 'string', pattern: '^\\d+(:[\\w-]+)?$' } })
  async events(@CurrentCall() call: Call, @Res() reply: FastifyReply): Promise<void> {
    const { request, store } = call;
    const [lastEventId, logId] = [request.header('last-event-id'), request.query.text('logid')];
    const isCsv = request.format === 'csv';
    const top = isCsv ? parseTop(request.query, Infinity, Infinity) : parseTop(request.query, MAX_TOP, DEFAULT_TOP);

    // The feed comes from the log itself. This read only settles the position.
    await call.read(() => undefined);
    const feed = new Feed(store.log, store.follower.identity, store.company);
    const after = lastEventId
      ? await feed.resumePointOf(lastEventId, logId)
      : await feed.resumePoint(request.query.integer('after') ?? 0, logId);

    const isLive = !isCsv && request.header('accept')?.includes('text/event-stream');
    if (!isLive) return sendPage(reply, feed, after, top, this.pacer);

    reply.headers({
      'Content-Type': 'text/event-stream',
      'Rolebook-Position': call.position,
      'X-Accel-Buffering': 'no',
    });
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
    if (reply.request.method === 'HEAD') reply.raw.end();
    else await streamFeed(reply.raw, call, feed, after, this.pacer, this.shutdown.signal);
  }
}
