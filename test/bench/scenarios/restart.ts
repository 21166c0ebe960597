import { setTimeout as sleep } from 'node:timers/promises';
import { largeLog, type Log } from '../data/logs.js';
import { Generator } from '../load/generator.js';
import { repeated } from '../load/rounds.js';
import {
  countTemplates,
  creates,
  memoryOf,
  readsById,
  timedStart,
  UNTIL_THREAD_IS_READY_MS,
} from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atMost, formatted, under, type Findings } from '../report/figure.js';

export async function restart(plan: Plan): Promise<Findings> {
  const log = await largeLog(plan);
  const once = () => restartOnce(log, plan.readTemplates);
  await once();
  const rounds = await repeated(plan.rounds, once);

  const what = `restart with ${formatted(log.templates)} templates and ${formatted(log.events)} events`;
  const used = `a write and ${formatted(plan.readTemplates)} reads`;
  const memory = { unit: 'MB', target: under(500) };
  return {
    figures: [
      { what: `${what}: ready`, unit: 's', samples: rounds.map(({ seconds }) => seconds), target: atMost(5) },
      { what: 'restart: resident when ready', samples: rounds.map(({ whenReady }) => whenReady), ...memory },
      { what: `restart: resident after ${used}`, samples: rounds.map(({ whenUsed }) => whenUsed), ...memory },
    ],
    notes: ['A restart follows a clean stop, and finds its files in the page cache.'],
  };
}

async function restartOnce({ dataDir, templates }: Log, reads: number) {
  const { instance, seconds } = await timedStart(dataDir);
  const whenReady = memoryOf(instance).resident;

  const { api } = instance;
  await creates(api, await countTemplates(api)).run({ connections: 1, requests: 1 });
  await new Generator(readsById(api, templates)).run({ connections: CONNECTIONS, requests: reads });
  await sleep(UNTIL_THREAD_IS_READY_MS);
  const whenUsed = memoryOf(instance).resident;

  await instance.stop();
  return { seconds, whenReady, whenUsed };
}
