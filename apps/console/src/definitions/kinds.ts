import type { DefinitionType } from '#catalog';
import type { Module } from '#contract';
import type { Paging } from '#rambase';
import { SECTIONS, type Section } from '../parts/sections.js';
import type { Parameters, Visit } from '../visit.js';

export type Definition = Omit<Module, 'moduleId' | 'moduleLink'> & {
  id: number;
  requiredUserLevel?: number;
  permissions?: string[];
};

type Name = 'Duty' | 'Module';

/** Duties and modules share their pages. This is all that tells them apart. */
export interface Kind {
  type: DefinitionType;
  about: string;
  section: Section;
  operations: { create: `create${Name}`; update: `update${Name}`; delete: `delete${Name}` };
  list(visit: Visit, query: Parameters): Promise<{ items: Definition[]; paging: Paging }>;
  read(visit: Visit, id: number): Promise<Definition & { etag: string | undefined }>;
}

export const DUTIES: Kind = {
  type: 'duty',
  about: 'A duty is one thing that a role may do. Role templates are made of them.',
  section: SECTIONS.duties,
  operations: { create: 'createDuty', update: 'updateDuty', delete: 'deleteDuty' },
  async list(visit, query) {
    const { duties, paging } = await visit.ask('listDuties', [], { query });
    return { items: duties.map((duty) => ({ id: duty.dutyId, ...duty })), paging };
  },
  async read(visit, id) {
    const { duty, etag } = await visit.ask('readDuty', [id]);
    return { id, etag, ...duty };
  },
};

export const MODULES: Kind = {
  type: 'module',
  about: 'A module is a part of the system that a role template can require.',
  section: SECTIONS.modules,
  operations: { create: 'createModule', update: 'updateModule', delete: 'deleteModule' },
  async list(visit, query) {
    const { modules, paging } = await visit.ask('listModules', [], { query });
    return { items: modules.map((module) => ({ id: module.moduleId, ...module })), paging };
  },
  async read(visit, id) {
    const { module, etag } = await visit.ask('readModule', [id]);
    return { id, etag, ...module };
  },
};
