import { isDeepStrictEqual } from 'node:util';
import type { Delivery, LogEvent } from '../evidence.js';
import type { Replay } from './replay.js';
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

export function* checkFeed(feed: Delivery[], log: LogEvent[], owner: string): Violations {
  const wrong = log.findIndex(
    (event, index) => Number(feed[index]?.sequence) !== event.sequence || !carries(feed[index], event),
  );
  if (wrong >= 0) yield ['feed differs from the log', `${owner}, first in event ${wrong + 1}`];
  if (feed.length > log.length) yield ['feed differs from the log', `${owner} goes on past its end`];
}

/** Looks through the whole message for any text that the log keeps private about the person concerned. */
export function* checkPrivacy(deliveries: Delivery[], { log, access }: Replay, owner: string): Violations {
  for (const delivery of deliveries) {
    const events = access.eventsOf(log[Number(delivery.sequence) - 1]?.data.subjectUserId);
    const secrets = events.flatMap(({ data }) => Object.values<string | null>(data.private ?? {}));
    const message = JSON.stringify(delivery);
    const leaked = ['"private":', ...secrets].find((secret) => secret && message.includes(secret));
    if (leaked) yield ['private data published', `${leaked} in event ${Number(delivery.sequence)} of ${owner}`];
  }
}

function carries({ id, type, changeend, logid, data }: Delivery, event: LogEvent): boolean {
  const { private: _, answerId, ...published } = event.data;
  // An import's events name the authors of what it brought, which the published ones know by id alone.
  for (const list of ['authors', 'earlierAuthors'].filter((field) => published[field])) {
    published[list] = published[list].map(({ name: _name, ...author }: { name?: string }) => author);
  }
  return isDeepStrictEqual(
    [id, type, Number(changeend), logid, data],
    [event.id, event.type, event.changeEnd, event.logId, { ...published, userId: event.userId }],
  );
}
