import { Controller, Get, Res } from '@nestjs/common';
import { ApiHeader, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { OutgoingHttpHeaders } from 'node:http';
import { CLOUD_EVENT } from '#contract';
import { parseTop, wholeNumber } from '#rambase';
import { Shutdown } from '../core.module.js';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Operation } from '../http/decorators.js';
import { readFeed, resumePoint } from './feed.js';
import { streamFeed } from './live-feed.js';

const MAX_TOP = 1000;
const DEFAULT_TOP = 100;

@ApiTags('Events')
@Controller('system/events')
export class EventsController {
  constructor(private readonly shutdown: Shutdown) {}

  @Get()
  @Operation({
    summary: 'Read events, or follow them live with Accept: text/event-stream',
    needs: ['repository:read'],
    output: { root: 'events', item: CLOUD_EVENT, isList: true },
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
  @ApiHeader({ name: 'Last-Event-ID', required: false, schema: { type: 'integer', minimum: 0 } })
  async events(@CurrentCall() call: Call, @Res() reply: FastifyReply): Promise<void> {
    const { request, store, session } = call;
    const lastEventId = request.header('last-event-id');
    const seen = lastEventId ? wholeNumber('Last-Event-ID', lastEventId) : (request.query.integer('after') ?? 0);
    const top = parseTop(request.query, MAX_TOP, DEFAULT_TOP);

    // The feed comes from the log itself. This read only settles the position.
    await call.read(() => undefined);
    const after = await resumePoint(store.log, store.company, seen, request.query.text('logid'));

    if (!request.header('accept')?.includes('text/event-stream')) {
      const events = await readFeed(store.log, store.company, after, top);
      if (events.length > 0) call.reflect(after + events.length);
      return void reply.send(new Answer(200, { events }));
    }

    reply.headers({
      'Content-Type': 'text/event-stream',
      'Rolebook-Position': call.position,
      'X-Accel-Buffering': 'no',
    });
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
    await streamFeed(reply.raw, store, after, session.expiresAt, this.shutdown.signal);
  }
}
