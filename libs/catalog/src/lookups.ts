import type { Catalog, Duty, Module, Template } from './catalog.js';
import { Refusal } from './refusal.js';
import type { Version } from './version.js';

export type WorkingTemplate = Template & { working: Version };

/** A template that exists or once did. */
export function knownTemplate(catalog: Catalog, id: number): Template {
  const template = catalog.template(id);
  if (!template) throw new Refusal('templateNotFound', [id]);
  return template;
}

export function workingTemplate(catalog: Catalog, id: number): WorkingTemplate {
  const template = knownTemplate(catalog, id);
  if (!template.working) throw new Refusal('templateNotFound', [id]);
  return template as WorkingTemplate;
}

export function existingDuty(catalog: Catalog, id: number): Duty {
  const duty = catalog.duties.get(id);
  if (!duty) throw new Refusal('dutyNotFound', [id]);
  return duty;
}

export function existingModule(catalog: Catalog, id: number): Module {
  const module = catalog.modules.get(id);
  if (!module) throw new Refusal('moduleNotFound', [id]);
  return module;
}

export function assertKnownCommit(catalog: Catalog, commitId: number): void {
  if (commitId < 1 || commitId > catalog.counters.lastCommitId) throw new Refusal('commitNotFound', [commitId]);
}
