import { bind, type Paging } from '#rambase';
import { digestOf } from '#runtime';
import { CreateDuty, UpdateDuty } from '../../definitions/duty.dto.js';
import { CreateModule, UpdateModule } from '../../definitions/module.dto.js';
import { API, type Endpoint, type Handler } from '../endpoints.js';
import { SECTIONS, type Section } from '../parts/masthead.js';
import type { Parameters, Visit } from '../visit.js';

export type Definition = { id: number; name: string; description: string | null; requiredUserLevel?: number };

type Entries = [string, unknown][];

/** Duties and modules share their pages. This is all that tells them apart. */
export interface Kind {
  noun: string;
  about: string;
  section: Section;
  formsPath: string;
  hasLevel: boolean;
  endpoints: { create: Endpoint; update: Endpoint; delete: Endpoint<Handler<[number], object>> };
  list(visit: Visit, query: Parameters): Promise<{ items: Definition[]; paging: Paging }>;
  read(visit: Visit, id: number): Promise<Definition>;
  create(visit: Visit, entries: Entries): Promise<unknown>;
  update(visit: Visit, id: number, entries: Entries): Promise<unknown>;
}

export const DUTIES: Kind = {
  noun: 'duty',
  about: 'A duty is one thing that a role may do. Role templates are made of them.',
  section: SECTIONS.duties,
  formsPath: '/console/duties',
  hasLevel: true,
  endpoints: API.duties,
  async list(visit, query) {
    const { duties, paging } = await visit.ask(API.duties.list, [], { query });
    return { items: duties.map((duty) => ({ id: duty.dutyId, ...duty })), paging };
  },
  read: async (visit, id) => ({ id, ...(await visit.ask(API.duties.read, [id])).duty }),
  create: (visit, entries) => visit.ask(API.duties.create, [bind(CreateDuty, entries)]),
  update: (visit, id, entries) => visit.ask(API.duties.update, [id, bind(UpdateDuty, entries)]),
};

export const MODULES: Kind = {
  noun: 'module',
  about: 'A module is a part of the system that a role template can require.',
  section: SECTIONS.modules,
  formsPath: '/console/modules',
  hasLevel: false,
  endpoints: API.modules,
  async list(visit, query) {
    const { modules, paging } = await visit.ask(API.modules.list, [], { query });
    return { items: modules.map((module) => ({ id: module.moduleId, ...module })), paging };
  },
  read: async (visit, id) => ({ id, ...(await visit.ask(API.modules.read, [id])).module }),
  create: (visit, entries) => visit.ask(API.modules.create, [bind(CreateModule, entries)]),
  update: (visit, id, entries) => visit.ask(API.modules.update, [id, bind(UpdateModule, entries)]),
};

/** Stands in for the ETag that duties and modules do not have. */
export const fingerprintOf = ({ name, description, requiredUserLevel }: Definition): string =>
  digestOf(JSON.stringify([name, description, requiredUserLevel]));
