import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { TEMPLATES } from '../../support/server.js';
import { smallAndLargeLogs, type Log } from '../data/logs.js';
import { interleaved } from '../load/rounds.js';
import { assertStored, memoryOf, timedStart } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { atLeast, atMost, formatted, type Findings } from '../report/figure.js';

export async function rebuild(plan: Plan): Promise<Findings> {
  const logs = await smallAndLargeLogs(plan);
  const rounds = await interleaved(plan.longRounds, logs, rebuildOnce);

  const [small, large] = logs.map(({ events }) => `rebuilding from ${formatted(events)} events`);
  const [smallPeaks, largePeaks] = rounds.map((results) => results.map(({ peak }) => peak));
  return {
    figures: [
      { what: large, unit: 'events/s', samples: rounds[1].map(({ perSecond }) => perSecond), target: atLeast(30_000) },
      { what: `${small}: peak memory`, unit: 'MB', samples: smallPeaks },
      { what: `${large}: peak memory`, unit: 'MB', samples: largePeaks, baseline: smallPeaks, target: atMost(1.5) },
    ],
    notes: [
      'A rebuild is timed from the spawn to ready, so it includes the start of the process.',
      'Memory counts as flat if ten times the events take at most 1.5 times as much.',
    ],
  };
}

async function rebuildOnce({ dataDir, templates, events }: Log): Promise<{ perSecond: number; peak: number }> {
  rmSync(join(dataDir, 'read-model'), { recursive: true });
  const { instance, seconds } = await timedStart(dataDir);
  const { peak } = memoryOf(instance);

  assert.equal((await instance.api.get(TEMPLATES)).position, events, 'The read model is not at the end of the log');
  await assertStored(instance.api, templates);
  await instance.stop();
  return { perSecond: events / seconds, peak };
}
