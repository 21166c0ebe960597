import assert from 'node:assert/strict';
import kafkajs, { type Consumer } from 'kafkajs';
import type { Api } from '../../support/api.js';
import { eventually } from '../../support/eventually.js';
import { kafkaUnavailableReason, startKafka } from '../../support/kafka/broker.js';
import { templateNumbered } from '../data/templates.js';
import { repeated } from '../load/rounds.js';
import { assertStored, creates, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atLeast, percentile, under, type Findings } from '../report/figure.js';

const TOPIC = 'rolebook.events';
const PER_SECOND = 500;

/** When the consumer first saw each template, by name. */
type Arrivals = Map<string, number>;

export async function kafkaDelay(plan: Plan): Promise<Findings> {
  const unavailable = kafkaUnavailableReason();
  if (unavailable) return { figures: [], notes: [`**kafka was not run.** ${unavailable}`] };

  const broker = await startKafka();
  const kafka = new kafkajs.Kafka({ brokers: [broker.brokers], logLevel: kafkajs.logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId: 'bench', allowAutoTopicCreation: false, maxWaitTimeInMs: 500 });
  try {
    const { api } = await startRolebook({ ROLEBOOK_KAFKA_BROKERS: broker.brokers });
    return await measure(plan, api, await watch(consumer));
  } finally {
    await consumer.disconnect();
    await broker.stop();
  }
}

async function watch(consumer: Consumer): Promise<Arrivals> {
  const arrivals: Arrivals = new Map();
  // The topic is there once Rolebook has made it.
  await eventually(() => consumer.subscribe({ topic: TOPIC, fromBeginning: true }), 60_000);
  await consumer.run({
    eachMessage: async ({ message }) => {
      const { name } = JSON.parse(String(message.value)).data;
      if (!arrivals.has(name)) arrivals.set(name, performance.now());
    },
  });
  return arrivals;
}

async function measure(plan: Plan, api: Api, arrivals: Arrivals): Promise<Findings> {
  const generator = creates(api);
  const round = async (seconds: number) => {
    const answers: [index: number, at: number][] = [];
    const onAnswer = (index: number) => answers.push([index, performance.now()]);
    const requests = PER_SECOND * seconds;
    const { perSecond } = await generator.run({ connections: CONNECTIONS, requests, perSecond: PER_SECOND, onAnswer });
    await eventually(() => assert.equal(arrivals.size, generator.sent, 'Not every create reached the consumer'));
    return { perSecond, delays: answers.map(([index, at]) => arrivals.get(templateNumbered(index).name)! - at) };
  };

  await round(2 * plan.warmUpSeconds);
  const rounds = await repeated(plan.rounds, () => round(plan.roundSeconds));
  await assertStored(api, generator.sent);

  const what = 'from the 201 to a Kafka consumer';
  const delaysAt = (percent: number) => rounds.map(({ delays }) => percentile(delays, percent));
  const rates = rounds.map(({ perSecond }) => perSecond);
  return {
    figures: [
      { what: `${what}: p50`, unit: 'ms', samples: delaysAt(50) },
      { what: `${what}: p99`, unit: 'ms', samples: delaysAt(99), target: under(100) },
      {
        what: `${what}: creates, paced at ${PER_SECOND}`,
        unit: '/s',
        samples: rates,
        target: atLeast(PER_SECOND * 0.98),
      },
    ],
    notes: ['Kafka is one broker on the same cores. The consumer shares a process, and so a clock, with the load.'],
  };
}
