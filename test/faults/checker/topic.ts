import { isDeepStrictEqual } from 'node:util';
import type { Delivery, LogEvent } from '../evidence.js';
import type { Violations } from './violation.js';

export function* checkTopic(deliveries: Delivery[], log: LogEvent[]): Violations {
  const events = new Map(log.map((event) => [event.sequence, event]));
  const delivered = new Set<number>();
  let highest = 0;

  for (const delivery of deliveries) {
    const sequence = Number(delivery.sequence);
    const event = events.get(sequence);
    if (!event || !carries(delivery, event)) {
      yield ['message not in the log', `${delivery.type} ${delivery.id}, as event ${sequence}`];
    } else if (!delivered.has(sequence)) {
      if (sequence < highest) yield ['first delivery out of order', `event ${sequence} after ${highest}`];
      delivered.add(sequence);
      highest = Math.max(highest, sequence);
    }
  }
  for (const { sequence } of log) if (!delivered.has(sequence)) yield ['event missing from Kafka', `event ${sequence}`];
}

function carries({ id, type, changeend, logid, data }: Delivery, event: LogEvent): boolean {
  return isDeepStrictEqual(
    [id, type, Number(changeend), logid, data],
    [event.id, event.type, event.changeEnd, event.logId, { ...event.data, userId: event.userId }],
  );
}
