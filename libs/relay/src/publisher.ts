import kafkajs, { type Admin, type Producer } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { toCloudEvent } from '#contract';
import { chunksByBytes, type RecordedEvent } from '#event-log';
import { withTimeout } from '#runtime';
import { kafkaConfig } from './kafka-config.js';
import type { KafkaSettings } from './kafka-settings.js';

/** kafkajs nests its retries and has no deadline, so without this an outage would look like a hang. */
const TIMEOUT_MS = 10_000;
/** A broker takes about 1 MiB at once, and kafkajs never splits a send. */
const SEND_BYTES = 512 * 1024;
const HEADERS = { 'content-type': 'application/cloudevents+json' };

/**
 * One connection to Kafka. Discard it after any error: a failed send rewinds the producer's sequence number,
 * and the broker could then drop new events as repeats.
 */
export class Publisher {
  private readonly admin: Admin;
  private readonly producer: Producer;
  private readonly topic: string;

  constructor(settings: KafkaSettings, logger: Logger) {
    const retry = { retries: 3, initialRetryTime: 100, maxRetryTime: 1000 };
    const kafka = new kafkajs.Kafka({ ...kafkaConfig(settings, logger), retry });
    this.topic = settings.topic;
    this.admin = kafka.admin();
    this.producer = kafka.producer({
      idempotent: true,
      maxInFlightRequests: 1,
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      retry,
    });
  }

  /** Gives the name of the destination: this topic of this cluster. */
  connect(): Promise<string> {
    const connecting = async (): Promise<string> => {
      await this.admin.connect();
      await ensureTopic(this.admin, this.topic);
      await this.producer.connect();
      return `${await this.clusterId()}/${this.topic}`;
    };
    return withTimeout(connecting(), TIMEOUT_MS);
  }

  /** Asks the broker, so it also shows whether one is there. */
  async clusterId(): Promise<string> {
    return (await withTimeout(this.admin.describeCluster(), TIMEOUT_MS)).clusterId;
  }

  /** Resolves once every in-sync replica has the events. A chunk goes only after the one before it, to keep the order. */
  async publish(company: string, events: RecordedEvent[]): Promise<void> {
    const values = events.map((event) => Buffer.from(JSON.stringify(toCloudEvent(company, event))));
    for (const chunk of chunksByBytes(values, ({ length }) => length, SEND_BYTES)) {
      const messages = chunk.map((value) => ({ key: company, value, headers: HEADERS }));
      await withTimeout(this.producer.send({ topic: this.topic, acks: -1, messages }), TIMEOUT_MS);
    }
  }

  async close(): Promise<void> {
    const closing = Promise.all([this.producer.disconnect(), this.admin.disconnect()]);
    await withTimeout(closing, 1000).catch(() => undefined);
  }
}

/** Creates the topic if it is missing, with the cluster's own numbers of partitions and replicas. */
export async function ensureTopic(admin: Admin, topic: string): Promise<void> {
  if ((await admin.listTopics()).includes(topic)) return;

  // On KRaft, kafkajs's own wait for the leaders fails while the new topic is still unknown to the broker.
  await admin.createTopics({ topics: [{ topic }], waitForLeaders: false });
  for (let tries = 0; tries < 50 && !(await admin.listTopics()).includes(topic); tries++) await sleep(100);
}
