import { api, type Answer, type Call, type Endpoint } from '#api';
import type { DefinitionType } from '#catalog';
import type { Module } from '#contract';
import type { Visit } from '../http/visit.js';
import { readList, type List, type ListOptions } from '../parts/list-query.js';
import { SECTIONS, type Section } from '../parts/site-map.js';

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
  list(visit: Visit, options: ListOptions): Promise<List<Definition>>;
  read(visit: Visit, id: number): Promise<Definition & { etag: string | undefined }>;
}

export const DUTIES: Kind = {
  type: 'duty',
  about: 'A duty is one thing that a role may do. Role templates are made of them.',
  section: SECTIONS.duties,
  operations: api.duties,
  async list(visit, options) {
    const list = await readList(visit, api.duties.list, [], options);
    return { ...list, items: list.items.map((duty) => ({ id: duty.dutyId, ...duty })) };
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
  async list(visit, options) {
    const list = await readList(visit, api.modules.list, [], options);
    return { ...list, items: list.items.map((module) => ({ id: module.moduleId, ...module })) };
  },
  async read(visit, id) {
    const { module, etag } = await visit.ask(api.modules.read, [id]);
    return { id, etag, ...module };
  },
};
