import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../../support/api.js';
import { Instance } from '../../support/instance.js';
import { temporaryFolder, type Env } from '../../support/processes.js';
import { TEMPLATES } from '../../support/server.js';
import { companyOf } from '../data/company.js';
import { FIRST_ID, scrambled, serialTemplate, templateNumbered } from '../data/templates.js';
import { getting, posting, type Endpoint } from '../load/endpoint.js';
import { Generator } from '../load/generator.js';
import { Wrk } from '../load/wrk.js';
import { assertRightAnswers, EVALUATION, evaluationOf, type Checker } from './checker.js';

/** After a start with a large company, a thread for heavy reads starts too. */
export const UNTIL_THREAD_IS_READY_MS = 5000;

const READY_MS = 600_000;

/** The request log goes to a file: reading a pipe would slow the load generator. */
export const loggingTo = (file: string): string[] => ['sh', '-c', 'exec "$@" 2>"$0"', file];

/** With its default settings. */
export async function startRolebook(env: Env = {}, executable?: string): Promise<Instance> {
  const logFile = join(temporaryFolder(), 'requests.log');
  const instance = new Instance(env, executable);
  try {
    await instance.launch(loggingTo(logFile));
    await instance.untilReady(READY_MS);
    return instance;
  } catch (cause) {
    throw new Error(`Rolebook did not get ready. Its log ends:\n${readFileSync(logFile, 'utf8').slice(-2000)}`, {
      cause,
    });
  }
}

/** With the made-up company, and found to answer rightly about it. */
export async function startCompany(users: number): Promise<Checker> {
  const { api } = await startRolebook({ ROLEBOOK_DATA_DIR: await companyOf(users) });
  const checker = { name: 'Rolebook', api, path: `${EVALUATION}?$db=DEV`, bodyOf: evaluationOf };
  await assertRightAnswers(checker, users);
  return checker;
}

/** From the spawn until `/health/ready` says so. */
export async function timedStart(dataDir: string): Promise<{ instance: Instance; seconds: number }> {
  const began = performance.now();
  const instance = await startRolebook({ ROLEBOOK_DATA_DIR: dataDir });
  return { instance, seconds: (performance.now() - began) / 1000 };
}

/** `firstIndex` keeps the names clear of those already there. */
export function creates(api: Api, firstIndex = 0): Generator {
  const path = api.company ? `${TEMPLATES}?$db=${api.company}` : TEMPLATES;
  return new Generator(posting(api, path, (index) => ({ roleTemplate: templateNumbered(firstIndex + index) })));
}

export const endlessCreates = (api: Api): Wrk =>
  new Wrk(posting(api, TEMPLATES, (index) => ({ roleTemplate: serialTemplate(index) })));

export const readsById = (api: Api, templates: number): Endpoint =>
  getting(api, (index) => `${TEMPLATES}/${FIRST_ID + (scrambled(index) % templates)}`);

export async function countTemplates(api: Api, filter?: string): Promise<number> {
  const query = new URLSearchParams({ $top: '1', $inlinecount: 'allpages', ...(filter && { $filter: filter }) });
  return (await api.ok('GET', `${TEMPLATES}?${query}`)).paging.size;
}

export async function assertStored(api: Api, expected: number): Promise<void> {
  const stored = await countTemplates(api);
  assert.equal(stored, expected, `Rolebook holds ${stored} templates, and should hold ${expected}`);
}

export async function assertStoredOf(api: Api, creating: Wrk, before = 0): Promise<void> {
  creating.assertCarriedOut((await countTemplates(api)) - before);
}

/** In MB, as Linux counts them. Not a number on other systems. */
export function memoryOf({ process: { child } }: Instance): { resident: number; peak: number } {
  const file = `/proc/${child.pid}/status`;
  const status = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const megabytes = (field: string) => (Number(new RegExp(`${field}:\\s*(\\d+) kB`).exec(status)?.[1]) * 1024) / 1e6;
  return { resident: megabytes('VmRSS'), peak: megabytes('VmHWM') };
}
