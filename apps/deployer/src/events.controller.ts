import { Controller, type Type } from '@nestjs/common';
import { Ctx, EventPattern, Payload, type KafkaContext } from '@nestjs/microservices';
import { Promoter } from './promoter.js';

const HEARTBEAT_MS = 2000;

/** A function, because the pattern is the topic's name, which is a setting. */
export function eventsController(topic: string): Type {
  @Controller()
  class EventsController {
    constructor(private readonly promoter: Promoter) {}

    @EventPattern<string>(topic)
    async onEvent(@Payload() message: unknown, @Ctx() context: KafkaContext): Promise<void> {
      // kafkajs sends no heartbeat during a handler. A failed one at worst brings the message again, which is harmless.
      const beat = context.getHeartbeat();
      const heartbeat = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS);
      try {
        await this.promoter.handle(message, context.getMessage().offset);
      } finally {
        clearInterval(heartbeat);
      }
    }
  }
  return EventsController;
}
