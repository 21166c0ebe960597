import { v7 as timeOrderedUuid } from 'uuid';
import { createObject, type CatalogEvent } from '#catalog';
import { CompanyStore, LogIdentity, openEmbeddedLog } from '#event-log';
import { ReadModel, type StoredCatalog } from '#read-model';
import { times } from '../../support/times.js';
import { templateNumbered } from './templates.js';

const COMPANY = 'DEV';
const ADMIN_ID = 100_000;

export const DUTY_COUNT = 500;

export type Step = (catalog: StoredCatalog, now: string) => CatalogEvent[];
/** Runs the steps in order, and gives the events that they recorded. */
export type Execute = (steps: Step[]) => Promise<CatalogEvent[]>;

export const creating =
  (index: number): Step =>
  (catalog) =>
    createObject(catalog, { type: 'roleTemplate', key: timeOrderedUuid() }, templateNumbered(index));

export const DUTIES = times<Step>(
  DUTY_COUNT,
  (index) => (catalog) => createObject(catalog, { type: 'duty', key: timeOrderedUuid() }, { name: `Duty ${index}` }),
);

/** Fills a data folder through the product's own rules, log and read model. Only HTTP is left out, for speed. */
export async function fill(dataDir: string, work: (execute: Execute) => Promise<void>): Promise<void> {
  const log = await openEmbeddedLog(dataDir);
  const readModel = await ReadModel.open(dataDir, COMPANY);
  const store = new CompanyStore(COMPANY, log, new LogIdentity(log), readModel);
  const submit = (decide: Step) => store.execute({ userId: ADMIN_ID, decide, answer: (_catalog, events) => events });
  try {
    await work(async (steps) => (await Promise.all(steps.map(submit))).flatMap(({ value }) => value));
  } finally {
    await store.stop();
    await readModel.close();
    await log.close();
  }
}
