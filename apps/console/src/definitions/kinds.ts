import type { Paging } from '#rambase';
import { digestOf } from '#runtime';
import { SECTIONS, type Section } from '../parts/masthead.js';
import type { Parameters, Visit } from '../visit.js';

export type Definition = { id: number; name: string; description: string | null; requiredUserLevel?: number };

type Name = 'Duty' | 'Module';

/** Duties and modules share their pages. This is all that tells them apart. */
export interface Kind {
  noun: string;
  about: string;
  section: Section;
  formsPath: string;
  hasLevel: boolean;
  operations: { create: `create${Name}`; update: `update${Name}`; delete: `delete${Name}` };
  list(visit: Visit, query: Parameters): Promise<{ items: Definition[]; paging: Paging }>;
  read(visit: Visit, id: number): Promise<Definition>;
}

export const DUTIES: Kind = {
  noun: 'duty',
  about: 'A duty is one thing that a role may do. Role templates are made of them.',
  section: SECTIONS.duties,
  formsPath: '/console/duties',
  hasLevel: true,
  operations: { create: 'createDuty', update: 'updateDuty', delete: 'deleteDuty' },
  async list(visit, query) {
    const { duties, paging } = await visit.ask('listDuties', [], { query });
    return { items: duties.map((duty) => ({ id: duty.dutyId, ...duty })), paging };
  },
  read: async (visit, id) => ({ id, ...(await visit.ask('readDuty', [id])).duty }),
};

export const MODULES: Kind = {
  noun: 'module',
  about: 'A module is a part of the system that a role template can require.',
  section: SECTIONS.modules,
  formsPath: '/console/modules',
  hasLevel: false,
  operations: { create: 'createModule', update: 'updateModule', delete: 'deleteModule' },
  async list(visit, query) {
    const { modules, paging } = await visit.ask('listModules', [], { query });
    return { items: modules.map((module) => ({ id: module.moduleId, ...module })), paging };
  },
  read: async (visit, id) => ({ id, ...(await visit.ask('readModule', [id])).module }),
};

/** Stands in for the ETag that duties and modules do not have. */
export const fingerprintOf = ({ name, description, requiredUserLevel }: Definition): string =>
  digestOf(JSON.stringify([name, description, requiredUserLevel]));
