import { Controller, Get, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { LIVENESS, READINESS } from '#contract';
import { Answer } from '../http/answer.js';
import { Operation } from '../http/operation.js';
import { Services } from '../services.js';
import { readiness } from './readiness.js';

@ApiTags('Monitoring')
@Controller()
export class MonitoringController {
  constructor(private readonly services: Services) {}

  @Get('health/live')
  @Operation({ summary: 'Tell that the process runs', isOpen: true, status: 200, plain: LIVENESS })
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
    const report = await readiness(this.services);
    return Answer.json(report, report.status === 'ready' ? 200 : 503);
  }

  @Get('metrics')
  @Operation({ summary: 'Read metrics for Prometheus', status: [] })
  @ApiResponse({ status: 200, description: 'OK', content: { 'text/plain': { schema: { type: 'string' } } } })
  async metrics(@Res() reply: FastifyReply): Promise<void> {
    const { contentType, text } = await this.services.metrics.scrape();
    reply.type(contentType).send(text);
  }
}
