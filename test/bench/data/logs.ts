import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CatalogEvent } from '#catalog';
import type { Plan } from '../plan.js';
import { formatted } from '../report/figure.js';
import { fill } from './in-process.js';
import { writeReleases } from './releases.js';

const EVENTS_PER_TEMPLATE = 10;

export interface Log {
  dataDir: string;
  templates: number;
  events: number;
  /** How many events there are of each kind. */
  mix: Map<string, number>;
}

const built = new Map<number, Log>();

export const largeLog = (plan: Plan): Promise<Log> => logOf(plan.manyTemplates);

export const smallAndLargeLogs = async (plan: Plan): Promise<Log[]> => [
  await logOf(plan.manyTemplates / 10),
  await largeLog(plan),
];

export const describeLogs = (): string[] =>
  [...built.values()].map(({ templates, events, mix }) => {
    const kinds = [...mix].sort(([, a], [, b]) => b - a).map(([kind, count]) => `${formatted(count)} ${kind}`);
    return `The log of ${formatted(templates)} templates has ${formatted(events)} events: ${kinds.join(', ')}.`;
  });

/** Built once in a run, and shared by the scenarios. */
async function logOf(templates: number): Promise<Log> {
  if (!built.has(templates)) built.set(templates, await build(templates, templates * EVENTS_PER_TEMPLATE));
  return built.get(templates)!;
}

async function build(templates: number, events: number): Promise<Log> {
  console.error(`  writing a log of ${formatted(events)} events`);
  const dataDir = mkdtempSync(join(tmpdir(), 'rolebook-bench-'));
  process.once('exit', () => rmSync(dataDir, { recursive: true, force: true }));

  const mix = new Map<string, number>();
  const counted = (recorded: CatalogEvent[]) => {
    for (const kind of recorded.map(kindOf)) mix.set(kind, (mix.get(kind) ?? 0) + 1);
    return recorded;
  };
  await fill(dataDir, (execute) => writeReleases((steps) => execute(steps).then(counted), templates, events));
  return { dataDir, templates, events, mix };
}

const kindOf = (event: CatalogEvent): string =>
  event.type === 'RoleTemplateUpdated' ? `${event.type} (${event.data.reason})` : event.type;
