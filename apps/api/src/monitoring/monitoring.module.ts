import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module.js';
import { Metrics } from './metrics.js';
import { MonitoringController } from './monitoring.controller.js';

@Module({ imports: [EventsModule], controllers: [MonitoringController], providers: [Metrics], exports: [Metrics] })
export class MonitoringModule {}
