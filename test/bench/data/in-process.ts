import { v7 as timeOrderedUuid } from 'uuid';
import { createDuty, createRoleTemplate, type CatalogEvent } from '#catalog';
import { Ledger, LogIdentity, openEmbeddedLog } from '#event-log';
import { ReadModel, type View } from '#read-model';
import { templateNumbered } from './templates.js';

const COMPANY = 'DEV';
const ADMIN_ID = 100_000;

export const DUTY_COUNT = 500;

export type Step = (view: View) => CatalogEvent[];
/** Runs the steps in order, and gives the events that they recorded. */
export type Execute = (steps: Step[]) => Promise<CatalogEvent[]>;

export const times = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => make(index));

export const creating =
  (index: number): Step =>
  (view) =>
    createRoleTemplate(view, { ...templateNumbered(index), key: timeOrderedUuid() });

export const DUTIES = times<Step>(DUTY_COUNT, (index) => (view) => createDuty(view, { name: `Duty ${index}` }));

/** Fills a data folder through the product's own rules, log and read model. Only HTTP is left out, for speed. */
export async function fill(dataDir: string, work: (execute: Execute) => Promise<void>): Promise<void> {
  const log = await openEmbeddedLog(dataDir);
  const readModel = await ReadModel.open(dataDir, COMPANY);
  const ledger = new Ledger(COMPANY, log, new LogIdentity(log), readModel);
  const submit = (decide: Step) => ledger.execute({ userId: ADMIN_ID, decide, answer: (_view, events) => events });
  try {
    await work(async (steps) => (await Promise.all(steps.map(submit))).flatMap(({ value }) => value));
  } finally {
    await ledger.stop();
    await readModel.close();
    await log.close();
  }
}
