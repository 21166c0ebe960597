import type { Duty, Module, RoleTemplate } from '#contract';
import { ClientBase, type List, type ListOptions, type WriteOptions } from './client-base.js';

export interface ModuleInput {
  name: string;
  description?: string | null;
}

export interface DutyInput extends ModuleInput {
  requiredUserLevel?: number;
  /** The whole set, each as `TYPE:ACTION` or `TYPE:ACTION:ID`. */
  permissions?: string[];
  /** The whole set: the ids of the duties that one person must not hold with it. */
  conflictsWith?: number[];
}

export interface RoleTemplateInput extends Omit<DutyInput, 'permissions' | 'conflictsWith'> {
  type?: number;
  requiredModule?: { moduleId: number | null } | null;
  /** The whole set. */
  dutyIds?: number[];
}

/** A template, with the `etag` to pass as `ifMatch`. */
export type TaggedRoleTemplate = RoleTemplate & { etag: string };

export const TEMPLATES = '/system/role-templates';
export const DUTIES = '/system/duties';
export const MODULES = '/system/modules';
const COPY = 100147;

/** The working copies of templates, duties and modules. */
export abstract class CatalogMethods extends ClientBase {
  createRoleTemplate(roleTemplate: RoleTemplateInput, options?: WriteOptions): Promise<TaggedRoleTemplate> {
    return this.tagged({ method: 'POST', path: TEMPLATES, body: { roleTemplate }, ...options });
  }

  roleTemplate(id: number): Promise<TaggedRoleTemplate> {
    return this.tagged({ method: 'GET', path: `${TEMPLATES}/${id}` });
  }

  roleTemplateAsOf(id: number, time: Date): Promise<RoleTemplate> {
    return this.one({ method: 'GET', path: `${TEMPLATES}/${id}`, query: { asOf: time.toISOString() } });
  }

  roleTemplates(options?: ListOptions): Promise<List<RoleTemplate>> {
    return this.list(TEMPLATES, options);
  }

  updateRoleTemplate(
    id: number,
    roleTemplate: Partial<RoleTemplateInput>,
    options?: WriteOptions,
  ): Promise<TaggedRoleTemplate> {
    return this.update(`${TEMPLATES}/${id}`, 'roleTemplate', roleTemplate, options);
  }

  deleteRoleTemplate(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${TEMPLATES}/${id}`, ...options });
  }

  async copyRoleTemplate(id: number, name: string, options?: WriteOptions): Promise<{ roleTemplateId: number }> {
    const { objectReference } = await this.run(`${TEMPLATES}/${id}`, COPY, options, { name });
    return { roleTemplateId: objectReference.objectId };
  }

  addDuty(id: number, dutyId: number, options?: WriteOptions): Promise<Duty> {
    return this.one({ method: 'POST', path: `${TEMPLATES}/${id}/duties`, body: { duty: { dutyId } }, ...options });
  }

  dutiesOf(id: number, options?: ListOptions): Promise<List<Duty>> {
    return this.list(`${TEMPLATES}/${id}/duties`, options);
  }

  removeDuty(id: number, dutyId: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${TEMPLATES}/${id}/duties/${dutyId}`, ...options });
  }

  createDuty(duty: DutyInput, options?: WriteOptions): Promise<Duty> {
    return this.one({ method: 'POST', path: DUTIES, body: { duty }, ...options });
  }

  duty(id: number): Promise<Duty & { etag: string }> {
    return this.tagged({ method: 'GET', path: `${DUTIES}/${id}` });
  }

  duties(options?: ListOptions): Promise<List<Duty>> {
    return this.list(DUTIES, options);
  }

  updateDuty(id: number, duty: Partial<DutyInput>, options?: WriteOptions): Promise<Duty & { etag: string }> {
    return this.update(`${DUTIES}/${id}`, 'duty', duty, options);
  }

  deleteDuty(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${DUTIES}/${id}`, ...options });
  }

  createModule(module: ModuleInput, options?: WriteOptions): Promise<Module> {
    return this.one({ method: 'POST', path: MODULES, body: { module }, ...options });
  }

  module(id: number): Promise<Module & { etag: string }> {
    return this.tagged({ method: 'GET', path: `${MODULES}/${id}` });
  }

  modules(options?: ListOptions): Promise<List<Module>> {
    return this.list(MODULES, options);
  }

  updateModule(id: number, module: Partial<ModuleInput>, options?: WriteOptions): Promise<Module & { etag: string }> {
    return this.update(`${MODULES}/${id}`, 'module', module, options);
  }

  deleteModule(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${MODULES}/${id}`, ...options });
  }
}
