import { Controller, Get, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { LIVENESS, READINESS } from '#contract';
import { Relay } from '#relay';
import { Shutdown } from '../core.module.js';
import { Answer, CurrentCall, Operation, type Call } from '../http/index.js';
import { Store } from '../store.js';
import { Metrics } from './metrics.js';
import { readiness } from './readiness.js';

@ApiTags('Monitoring')
@Controller()
export class MonitoringController {
  constructor(
    private readonly store: Store,
    private readonly shutdown: Shutdown,
    private readonly collector: Metrics,
    private readonly relay?: Relay,
  ) {}

  @Get('health/live')
  @Operation({ summary: 'Tell that the process runs', isOpen: true, plain: LIVENESS })
  live(): Answer {
    return Answer.json({ status: 'live' });
  }

  @Get('health/ready')
  @Operation({
    summary: 'Tell whether the log is reachable and the read model has caught up',
    isOpen: true,
    status: [200, 503],
    plain: READINESS,
  })
  async ready(): Promise<Answer> {
    const report = await readiness(this.store, this.relay, this.shutdown.hasBegun);
    return Answer.json(report, report.status === 'ready' ? 200 : 503);
  }

  @Get('metrics')
  @Operation({ summary: 'Read metrics for Prometheus', isText: true })
  async metrics(@CurrentCall() call: Call, @Res() reply: FastifyReply): Promise<void> {
    const { contentType, text } = await this.collector.scrape(call.session.client.companies);
    reply.type(contentType).send(text);
  }
}
