import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { KafkaOptions, MicroserviceOptions } from '@nestjs/microservices';
import kafkajs from 'kafkajs';
import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { kafkaConfig, Topic, type KafkaSettings } from '#relay';
import { withTimeout } from '#runtime';
import { eventsController } from './events.controller.js';
import { deathError, startError } from './kafka-errors.js';
import { Promoter, type Route } from './promoter.js';
import { WatchedKafkaServer } from './watched-kafka-server.js';

const STOP_MS = 10_000;

@Module({})
class DeployerModule {}

/** Runs until `stopped` resolves. It rejects if Kafka cannot be used at the start, or the consumer dies. */
export async function runDeployer(
  route: Route,
  kafka: KafkaSettings,
  logger: Logger,
  stopped: Promise<void>,
): Promise<void> {
  const groupId = groupOf(route);
  await prepare(kafka, groupId, logger);

  const stopping = new AbortController();
  const options = {
    client: kafkaConfig(kafka, logger),
    consumer: {
      groupId,
      // Also how long a successor waits after this process is killed.
      sessionTimeout: 10_000,
      heartbeatInterval: 2000,
      maxWaitTimeInMs: 1000,
      // A topic that the broker made by itself would get the broker's compression.
      allowAutoTopicCreation: false,
    },
    subscribe: { fromBeginning: true },
    postfixId: '',
  } as Required<KafkaOptions>['options'];

  let onDeath!: (error: Error) => void;
  const death = new Promise<never>((_, reject) => {
    onDeath = (cause) => reject(deathError(cause, kafka, groupId));
  });
  const onJoin = (): void => logger.info({ groupId, topic: kafka.topic }, 'Waiting for commits');

  const app = await NestFactory.createMicroservice<MicroserviceOptions>(
    {
      module: DeployerModule,
      controllers: [eventsController(kafka.topic)],
      providers: [{ provide: Promoter, useValue: new Promoter(route, logger, stopping.signal) }],
    },
    { strategy: new WatchedKafkaServer(options, { onJoin, onDeath }), logger: false, abortOnError: false },
  );

  await Promise.race([app.listen().then(() => death), death, stopped]);
  stopping.abort();
  await withTimeout(app.close(), STOP_MS).catch(() => undefined);
}

/** Each route has its own place in the topic, and deployers of one route share it. */
function groupOf({ from, to }: Route): string {
  const installation = to.url === from.url ? '' : `.${createHash('sha256').update(to.url).digest('hex').slice(0, 8)}`;
  return `rolebook-deployer.${from.company.toUpperCase()}.${to.company.toUpperCase()}${installation}`;
}

async function prepare(kafka: KafkaSettings, groupId: string, logger: Logger): Promise<void> {
  const topic = new Topic(new kafkajs.Kafka(kafkaConfig(kafka, logger)), kafka.topic);
  try {
    await topic.connect();
    await topic.checkGroup(groupId);
  } catch (cause) {
    throw startError(cause as Error, kafka, groupId);
  } finally {
    await topic.disconnect();
  }
}
