import kafkajs, { type Consumer, type EachMessagePayload, type Kafka } from 'kafkajs';
import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { kafkaConfig, Topic, type KafkaSettings } from '#relay';
import { withTimeout } from '#runtime';
import { deathError, startError } from './kafka-errors.js';
import { Promoter, type Route } from './promoter.js';

const STOP_MS = 10_000;
const HEARTBEAT_MS = 2000;

/** Runs until `stopped` resolves. It rejects if Kafka cannot be used at the start, or the consumer dies. */
export async function runDeployer(
  route: Route,
  settings: KafkaSettings,
  logger: Logger,
  stopped: Promise<void>,
): Promise<void> {
  const groupId = groupOf(route);
  const kafka = new kafkajs.Kafka(kafkaConfig(settings, logger));
  await prepare(kafka, settings, groupId);

  const consumer = kafka.consumer({
    groupId,
    // Also how long a successor waits after this process is killed.
    sessionTimeout: 10_000,
    heartbeatInterval: HEARTBEAT_MS,
    maxWaitTimeInMs: 1000,
    // A topic that the broker made by itself would get the broker's compression.
    allowAutoTopicCreation: false,
  });
  consumer.on(consumer.events.GROUP_JOIN, () => logger.info({ groupId, topic: settings.topic }, 'Waiting for commits'));
  // After a crash that it does not retry, kafkajs would leave the process alive and idle.
  const death = new Promise<never>((_, reject) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => {
      if (!payload.restart) reject(deathError(payload.error, settings, groupId));
    });
  });

  const stopping = new AbortController();
  const promoter = new Promoter(route, logger, stopping.signal);
  await Promise.race([consume(consumer, settings.topic, promoter).then(() => death), death, stopped]);
  stopping.abort();
  await withTimeout(consumer.disconnect(), STOP_MS).catch(() => undefined);
}

/** Each route has its own place in the topic, and deployers of one route share it. */
function groupOf({ from, to }: Route): string {
  const installation = to.url === from.url ? '' : `.${createHash('sha256').update(to.url).digest('hex').slice(0, 8)}`;
  return `rolebook-deployer.${from.company.toUpperCase()}.${to.company.toUpperCase()}${installation}`;
}

async function prepare(kafka: Kafka, settings: KafkaSettings, groupId: string): Promise<void> {
  const topic = new Topic(kafka, settings.topic);
  try {
    await topic.connect();
    await topic.checkGroup(groupId);
  } catch (cause) {
    throw startError(cause as Error, settings, groupId);
  } finally {
    await topic.disconnect();
  }
}

async function consume(consumer: Consumer, topic: string, promoter: Promoter): Promise<void> {
  async function eachMessage(payload: EachMessagePayload): Promise<void> {
    // kafkajs sends no heartbeat during a handler. A failed one at worst brings the message again, which is harmless.
    const heartbeats = setInterval(() => void payload.heartbeat().catch(() => undefined), HEARTBEAT_MS);
    const { value, offset } = payload.message;
    await promoter.handle(jsonIn(value), offset).finally(() => clearInterval(heartbeats));
  }

  await consumer.connect();
  await consumer.subscribe({ topics: [topic], fromBeginning: true });
  await consumer.run({ eachMessage });
}

function jsonIn(value: Buffer | null): unknown {
  try {
    return JSON.parse(String(value));
  } catch {
    return undefined;
  }
}
