import { Module } from '@nestjs/common';
import type { Logger } from 'pino';
import { Relay } from '#relay';
import { LOGGER, SETTINGS } from '../core.module.js';
import type { Settings } from '../settings/index.js';
import { Store } from '../store.js';
import { EventsController } from './events.controller.js';
import { Pacer } from './pacer.js';

/** `undefined` where no Kafka is set. */
const relay = {
  provide: Relay,
  inject: [SETTINGS, LOGGER, Store],
  useFactory: ({ kafka, companies }: Settings, logger: Logger, { log, identity }: Store) =>
    kafka && new Relay(log, identity, companies, kafka, logger),
};

@Module({ controllers: [EventsController], providers: [relay, Pacer], exports: [Relay] })
export class EventsModule {}
