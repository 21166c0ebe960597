import type { Producer } from 'kafkajs';
import type { Logger } from 'pino';
import { toCloudEvent } from '#contract';
import { chunksByBytes, type RecordedEvent } from '#event-log';
import { withTimeout } from '#runtime';
import { failingTo, rootCause } from './kafka-refusal.js';
import type { KafkaSettings } from './kafka-settings.js';
import { kafkaConfig, kafkajs } from './kafkajs.js';
import { hasLostMessages, Topic, type TopicMark } from './topic.js';

/** kafkajs nests its retries and has no deadline, so without this an outage would look like a hang. */
const TIMEOUT_MS = 10_000;
/** A broker takes about 1 MiB at once, and kafkajs never splits a send. */
const SEND_BYTES = 512 * 1024;
const HEADERS = { 'content-type': 'application/cloudevents+json' };

class TopicChanged extends Error {
  override message = 'The topic was made again, or has lost messages';
}

/** Whether the topic has changed or moved under a publisher, so that a new one should soon succeed. */
export const isOutdated = (error: unknown): boolean =>
  error instanceof TopicChanged ||
  ['NOT_LEADER_FOR_PARTITION', 'UNKNOWN_TOPIC_OR_PARTITION'].includes(rootCause(error).type ?? '');

/** Publishes events to Kafka as CloudEvents, over one connection to one topic. Discard it after any error. */
export class Publisher {
  /** The name of this topic of this cluster. */
  destination = '';
  /** The topic as it was last seen, with all that has been published. */
  mark: TopicMark = { ends: [] };
  private readonly producer: Producer;
  private readonly topic: Topic;

  constructor(settings: KafkaSettings, logger: Logger) {
    const { Kafka, Partitioners } = kafkajs();
    // Each retry of a connection goes to the next broker in the list.
    const retry = { retries: Math.max(3, settings.brokers.length), initialRetryTime: 100, maxRetryTime: 1000 };
    const kafka = new Kafka({ ...kafkaConfig(settings, logger), retry });
    this.topic = new Topic(kafka, settings.topic);
    // Not idempotent: such a producer cannot start while anyone's partition lacks a leader.
    this.producer = kafka.producer({
      maxInFlightRequests: 1,
      allowAutoTopicCreation: false,
      createPartitioner: Partitioners.DefaultPartitioner,
      // A send that is tried again might land in a new topic, ahead of the earlier events.
      retry: { retries: 0 },
    });
  }

  connect(): Promise<void> {
    const connecting = async (): Promise<void> => {
      await this.topic.connect();
      await this.checkTopic();
      this.destination = `${this.topic.clusterId}/${this.topic.name}`;
      await this.producer.connect().catch(failingTo('write'));
    };
    return withTimeout(connecting(), TIMEOUT_MS);
  }

  /** Fails unless the topic is there, and has lost nothing since it was last seen. */
  async checkTopic(): Promise<void> {
    const now = await withTimeout(this.topic.mark(), TIMEOUT_MS);
    if (hasLostMessages(this.mark, now)) throw new TopicChanged();
    this.mark = { ...now, id: now.id ?? this.mark.id };
  }

  /** Resolves once every in-sync replica has the events. A chunk goes only after the one before it, to keep the order. */
  async publish(company: string, events: RecordedEvent[]): Promise<void> {
    const values = events.map((event) => Buffer.from(JSON.stringify(toCloudEvent(company, event))));
    for (const chunk of chunksByBytes(values, ({ length }) => length, SEND_BYTES)) {
      // A consumer that met these first in a new topic would drop the earlier events as repeats.
      await this.checkTopic();
      const messages = chunk.map((value) => ({ key: company, value, headers: HEADERS }));
      const sending = this.producer.send({ topic: this.topic.name, acks: -1, messages }).catch(failingTo('write'));
      for (const { partition, baseOffset } of await withTimeout(sending, TIMEOUT_MS)) {
        if (Number(baseOffset) < (this.mark.ends[partition] ?? 0)) throw new TopicChanged();
        const ends = Object.assign([...this.mark.ends], { [partition]: Number(baseOffset) + messages.length });
        this.mark = { ...this.mark, ends };
      }
    }
  }

  async close(): Promise<void> {
    const closing = Promise.all([this.producer.disconnect(), this.topic.disconnect()]);
    await withTimeout(closing, 1000).catch(() => undefined);
  }
}
