import { api, type Answer, type Call, type Endpoint } from '#api';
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

/** Duties and modules share their pages. This is all that tells them apart. */
export interface Kind {
  type: DefinitionType;
  about: string;
  section: Section;
  operations: {
    create: Endpoint<(call: Call, input: never) => Promise<Answer>>;
    update: Endpoint<(call: Call, id: number, input: never) => Promise<Answer>>;
    delete: Endpoint<(call: Call, id: number) => Promise<Answer>>;
  };
  list(visit: Visit, query: Parameters): Promise<{ items: Definition[]; paging: Paging }>;
  read(visit: Visit, id: number): Promise<Definition & { etag: string | undefined }>;
}

export const DUTIES: Kind = {
  type: 'duty',
  about: 'A duty is one thing that a role may do. Role templates are made of them.',
  section: SECTIONS.duties,
  operations: api.duties,
  async list(visit, query) {
    const { duties, paging } = await visit.ask(api.duties.list, [], { query });
    return { items: duties.map((duty) => ({ id: duty.dutyId, ...duty })), paging };
  },
  async read(visit, id) {
    const { duty, etag } = await visit.ask(api.duties.read, [id]);
    return { id, etag, ...duty };
  },
};

export const MODULES: Kind = {
  type: 'module',
  about: 'A module is a part of the system that a role template can require.',
  section: SECTIONS.modules,
  operations: api.modules,
  async list(visit, query) {
    const { modules, paging } = await visit.ask(api.modules.list, [], { query });
    return { items: modules.map((module) => ({ id: module.moduleId, ...module })), paging };
  },
  async read(visit, id) {
    const { module, etag } = await visit.ask(api.modules.read, [id]);
    return { id, etag, ...module };
  },
};
