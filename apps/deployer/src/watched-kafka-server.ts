import { ServerKafka, type KafkaOptions } from '@nestjs/microservices';
import type { Consumer } from 'kafkajs';

interface Watcher {
  onJoin(): void;
  onDeath(error: Error): void;
}

/** Nest's Kafka transport leaves the process alive and idle when its consumer crashes for good. This one tells. */
export class WatchedKafkaServer extends ServerKafka {
  constructor(
    options: Required<KafkaOptions>['options'],
    private readonly watcher: Watcher,
  ) {
    super(options);
  }

  override bindEvents(consumer: Consumer): Promise<void> {
    consumer.on(consumer.events.GROUP_JOIN, () => this.watcher.onJoin());
    consumer.on(consumer.events.CRASH, ({ payload }) => {
      if (!payload.restart) this.watcher.onDeath(payload.error);
    });
    return super.bindEvents(consumer);
  }
}
