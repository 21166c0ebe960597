import { randomUUID } from 'node:crypto';
import { DatabaseSync } from '@photostructure/sqlite';
import * as rules from '#catalog';
import type { Bundle, Catalog, CatalogEvent, ObjectType, RefusalCode } from '#catalog';
import { Meter } from '#runtime';
import { StoredCatalog } from '../../libs/read-model/src/projection/stored-catalog.js';
import { ReadModelTransaction } from '../../libs/read-model/src/projection/transaction.js';
import { SCHEMA } from '../../libs/read-model/src/schema.js';
import { Sql } from '../../libs/read-model/src/sql.js';

export type Step = ((catalog: Catalog) => CatalogEvent[]) & { time?: string };

/** When a step happens, unless it says otherwise. */
export const NOW = '2026-01-01T00:00:00.000Z';

const ANYWHERE = { now: NOW, needsApproval: false };

/** Templates, duties and modules each get ids from here up. */
export const [FIRST, SECOND, THIRD] = [100000, 100001, 100002];

const step =
  <Args extends unknown[]>(decide: (catalog: Catalog, ...args: Args) => CatalogEvent[]) =>
  (...args: Args): Step =>
  (catalog) =>
    decide(catalog, ...args);

const template = (id: number) => ({ type: 'roleTemplate', id }) as const;
const creating = (type: ObjectType) =>
  step((catalog, name: string | null, fields: object = {}) =>
    rules.createObject(catalog, { type, key: randomUUID() }, { name, ...fields }),
  );
const editing = (type: ObjectType) =>
  step((catalog, id: number, fields: object, ifRevision?: string[]) =>
    rules.updateObject(catalog, { type, id, ifRevision }, fields),
  );
const removing = (type: ObjectType) => step((catalog, id: number) => rules.deleteObject(catalog, { type, id }));

export const [create, edit, remove] = [creating('roleTemplate'), editing('roleTemplate'), removing('roleTemplate')];
export const duty = (name: string, requiredUserLevel?: number) => creating('duty')(name, { requiredUserLevel });
export const [editDuty, removeDuty] = [editing('duty'), removing('duty')];
export const [module, removeModule] = [creating('module'), removing('module')];

export const grant = step((catalog, id: number, dutyId: number) => rules.addDuty(catalog, template(id), dutyId));
export const revoke = step((catalog, id: number, dutyId: number) => rules.removeDuty(catalog, template(id), dutyId));
export const commit = step((catalog, fields: object = {}) => rules.commit(catalog, { message: 'Reviewed', ...fields }));
export const deploy = step((catalog, commitId: number) => rules.deploy(catalog, { commitId }, ANYWHERE));
export const revert = step((catalog, commitId: number) => rules.revert(catalog, { commitId }));
export const discard = step((catalog, id: number, type: ObjectType = 'roleTemplate') =>
  rules.discard(catalog, { type, id }),
);
export const restore = step((catalog, id: number, commitId: number) => rules.restore(catalog, template(id), commitId));

export const importing = step((catalog, bundle: Bundle, force = false, options: object = {}) =>
  rules.acceptedEvents(rules.planImport(catalog, { bundle, force, newKey: randomUUID, ...options }, ANYWHERE)),
);

/** Runs the steps on the real read model, in memory. */
export function given(...history: Step[]) {
  const database = new DatabaseSync(':memory:');
  database.exec(SCHEMA);
  const catalog = new StoredCatalog('DEV', new Sql(database, new Meter()));
  const [projection, logId] = [new ReadModelTransaction(catalog, () => undefined), randomUUID()];
  const run = (decide: Step) => {
    const [events, { position }] = [decide(catalog), catalog.counters];
    const change = {
      changeEnd: position + events.length,
      logId,
      time: decide.time ?? NOW,
      userId: 1,
      schemaVersion: 3,
    };
    projection.apply(
      events.map((event, index) => ({ ...event, ...change, id: randomUUID(), sequence: position + 1 + index })),
    );
    return events;
  };
  history.forEach(run);

  return {
    catalog,
    when: (decide: Step) => ({
      /** Each expected event is a type, or a type with part of its data. */
      thenEvents(...expected: (string | [string, object])[]) {
        const shapes = expected.map((one) =>
          typeof one === 'string' ? { type: one } : { type: one[0], data: one[1] },
        );
        expect(run(decide)).toMatchObject(shapes);
      },
      thenTemplate(id: number, expected: object) {
        run(decide);
        const template = catalog.object('roleTemplate', id)!;
        const flags = { isChanged: rules.isChanged(template), isPending: rules.isPendingDeployment(template) };
        expect({ ...template, ...flags }).toMatchObject(expected);
      },
      thenRefused(code: RefusalCode, ...causes: RefusalCode[]) {
        const refusal = { code, causes: causes.map((cause) => expect.objectContaining({ code: cause })) };
        expect(() => decide(catalog)).toThrow(expect.objectContaining(refusal));
      },
    }),
  };
}
