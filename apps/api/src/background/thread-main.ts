// What a background thread runs: the same service on the same files, which listens to the main thread instead of a port.
import type { InjectOptions } from 'fastify';
import { buffer } from 'node:stream/consumers';
import { parentPort, workerData } from 'node:worker_threads';
import { createLogger, Environment } from '#runtime';
import { createApp } from '../app.js';
import { Admission } from '../login/admission.js';
import { Store } from '../store.js';
import {
  movable,
  type Job,
  type Outcome,
  type PassedAnswer,
  type PassedRequest,
  type Task,
  type ThreadData,
} from './jobs.js';
import { inBackground } from './limits.js';

const { assembly, stopFlag } = workerData as ThreadData;
const logger = createLogger(new Environment());
// The main thread logs each request.
if (logger.isLevelEnabled('info')) logger.level = 'warn';

const store = await Store.open(assembly.settings);
const app = await (await createApp(assembly, logger, store)).init();
const appends: Outcome['appends'] = [];
for (const { company, follower, writer } of store.companyStores.values()) {
  follower.projection.meter.limit = inBackground(stopFlag);
  writer.on('appended', (seconds) => appends.push({ company, seconds }));
  writer.on('conflict', () => appends.push({ company }));
}
parentPort!.on('message', (job: Job | 'end') => void (job === 'end' ? end() : work(job)));

/** Only the thread exits. */
const end = (): Promise<void> => store.close().finally(() => process.exit());

async function work({ task, standings }: Job): Promise<void> {
  for (const { company, follower } of store.companyStores.values()) follower.standIn(standings[company]!);
  const result = await perform(task).catch(({ message, code, parameters }: NonNullable<Outcome['failure']>) => ({
    failure: { message, code, parameters },
  }));
  const outcome: Outcome = { ...result, standings: store.standings, appends: appends.splice(0) };
  parentPort!.postMessage(outcome, movable(outcome.answer?.body));
}

async function perform(task: Task): Promise<Pick<Outcome, 'answer'>> {
  if ('request' in task) return { answer: await answerTo(task.request) };
  await store.companyStores.get(task.catchUp)!.follower.catchUp();
  return {};
}

async function answerTo({ body, caller, ...request }: PassedRequest): Promise<PassedAnswer> {
  // A thread takes one request at a time.
  app.get(Admission).handedOver = caller;
  const payload = body && Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  const fastify = app.getHttpAdapter().getInstance();
  const response = await fastify.inject({ ...request, payload, payloadAsStream: true } as InjectOptions);
  return { status: response.statusCode, headers: response.headers, body: await buffer(response.stream()) };
}
