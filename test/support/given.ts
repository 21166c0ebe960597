import { randomUUID } from 'node:crypto';
import * as rules from '#catalog';
import type { Bundle, Catalog, CatalogEvent, RefusalCode, TemplateFields } from '#catalog';
import { MemoryCatalog } from './memory-catalog.js';

export type Step = (catalog: Catalog) => CatalogEvent[];

/** Templates, duties and modules each get ids from here up. */
export const [FIRST, SECOND, THIRD] = [100000, 100001, 100002];

export const create =
  (name: string | null, fields: TemplateFields = {}): Step =>
  (catalog) =>
    rules.createRoleTemplate(catalog, { name, ...fields, key: randomUUID() });

const step =
  <Args extends unknown[], Command>(
    rule: (catalog: Catalog, command: Command) => CatalogEvent[],
    command: (...args: Args) => Command,
  ) =>
  (...args: Args): Step =>
  (catalog) =>
    rule(catalog, command(...args));

export const edit = step(rules.updateRoleTemplate, (roleTemplateId: number, fields: object) => ({
  roleTemplateId,
  ...fields,
}));
export const remove = step(rules.deleteRoleTemplate, (roleTemplateId: number) => ({ roleTemplateId }));
export const grant = step(rules.addDuty, (roleTemplateId: number, dutyId: number) => ({ roleTemplateId, dutyId }));
export const revoke = step(rules.removeDuty, (roleTemplateId: number, dutyId: number) => ({ roleTemplateId, dutyId }));
export const duty = step(rules.createDuty, (name: string, requiredUserLevel?: number) => ({ name, requiredUserLevel }));
export const editDuty = step(rules.updateDuty, (dutyId: number, fields: object) => ({ dutyId, ...fields }));
export const removeDuty = step(rules.deleteDuty, (dutyId: number) => ({ dutyId }));
export const module = step(rules.createModule, (name: string) => ({ name }));
export const removeModule = step(rules.deleteModule, (moduleId: number) => ({ moduleId }));
export const commit = step(rules.commit, (fields: object = {}) => ({ message: 'Reviewed', ...fields }));
export const deploy = step(rules.deploy, (commitId: number) => ({ commitId }));
export const discard = step(rules.discard, (roleTemplateId: number) => ({ roleTemplateId }));
export const restore = step(rules.restore, (roleTemplateId: number, commitId: number) => ({
  roleTemplateId,
  commitId,
}));

export const importing =
  (bundle: Bundle, force = false): Step =>
  (catalog) =>
    rules.acceptedEvents(rules.planImport(catalog, { bundle, force, newKey: randomUUID }));

export function given(...history: Step[]) {
  const catalog = new MemoryCatalog();
  const run = (decide: Step) => {
    const events = decide(catalog);
    for (const event of events) {
      rules.evolve(catalog, { ...event, id: randomUUID(), sequence: catalog.counters.position + 1, userId: 1 });
    }
    return events;
  };
  history.forEach(run);

  return {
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
        const template = catalog.template(id)!;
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
