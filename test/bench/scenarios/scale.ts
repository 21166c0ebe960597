import assert from 'node:assert/strict';
import type { Api } from '../../support/api.js';
import { smallAndLargeLogs, type Log } from '../data/logs.js';
import { getting } from '../load/endpoint.js';
import { Generator, type Load } from '../load/generator.js';
import { inTurns } from '../load/rounds.js';
import { assertStored, countTemplates, creates, startRolebook } from '../peers/rolebook.js';
import { CONNECTIONS, type Plan } from '../plan.js';
import { atMost, formatted, median, type Figure, type Findings } from '../report/figure.js';
import { describeFlags, PAGE_SIZE, PAGES, type PathOfPage } from './scale-pages.js';

/** Counted rather than timed, so that the small catalog stays small. */
const CREATES: Record<string, Load> = {
  'a create': { connections: 1, requests: 50 },
  [`a create among ${CONNECTIONS} at once`]: { connections: CONNECTIONS, requests: 4 * CONNECTIONS },
};

interface Catalog {
  api: Api;
  templates: number;
}

export async function scale(plan: Plan): Promise<Findings> {
  const catalogs = await Promise.all((await smallAndLargeLogs(plan)).map(serve));
  const flags = await Promise.all(catalogs.map(({ api }) => describeFlags(api)));
  const figures = [...(await comparePages(plan, catalogs)), ...(await compareCreates(plan, catalogs))];
  return { figures, notes: [`Scale: a page has ${PAGE_SIZE} items, and is asked for over one connection.`, ...flags] };
}

async function serve({ dataDir }: Log): Promise<Catalog> {
  const { api } = await startRolebook({ ROLEBOOK_DATA_DIR: dataDir });
  return { api, templates: await countTemplates(api) };
}

async function comparePages(plan: Plan, catalogs: Catalog[]): Promise<Figure[]> {
  const load = { connections: 1, seconds: plan.roundSeconds / 10 };
  const figures = [];
  for (const [what, pathOf] of Object.entries(PAGES)) {
    const generators = await Promise.all(catalogs.map((catalog) => readsOfPage(catalog, pathOf)));
    await inTurns(1, generators, { connections: 1, seconds: plan.warmUpSeconds / 6 });
    figures.push(await compare(plan, what, generators, load));
  }
  return figures;
}

async function readsOfPage({ api, templates }: Catalog, pathOf: PathOfPage): Promise<Generator> {
  const path = await pathOf(api, templates);
  const { paging, ...list } = await api.ok('GET', path);
  assert.equal(Object.values(list).flat().length, PAGE_SIZE, `${path} does not give a full page`);
  return new Generator(getting(api, () => path));
}

async function compareCreates(plan: Plan, catalogs: Catalog[]): Promise<Figure[]> {
  // In another company, which warms the code and leaves the catalogs at their sizes.
  const warmingUp = catalogs.map(({ api }) => creates(api.in('PROD')));
  await inTurns(1, warmingUp, { connections: CONNECTIONS, seconds: plan.warmUpSeconds / 2 });

  const generators = catalogs.map(({ api, templates }) => creates(api, templates));
  const figures = [];
  for (const [what, load] of Object.entries(CREATES)) {
    await inTurns(1, generators, load);
    figures.push(await compare(plan, what, generators, load));
  }
  for (const [index, { api, templates }] of catalogs.entries())
    await assertStored(api, templates + generators[index].sent);
  return figures;
}

async function compare(plan: Plan, what: string, generators: Generator[], load: Load): Promise<Figure> {
  const rounds = await inTurns(plan.rounds, generators, load);
  const [baseline, samples] = rounds.map((outcomes) => outcomes.map(({ perSecond }) => 1000 / perSecond));
  const sizes = `${formatted(plan.manyTemplates)} templates (${formatted(median(baseline))} ms with a tenth)`;
  return { what: `${what}, ${sizes}`, unit: 'ms', samples, baseline, target: atMost(1.5) };
}
