import { DOMAINS, type Duty, type Module } from '#contract';
import { Resource, type ObjectAnswer } from '../repository/resource.js';

export type DutyAnswer = ObjectAnswer<'duty', Duty>;
export type ModuleAnswer = ObjectAnswer<'module', Module>;

export const DUTY_RESOURCE = new Resource(
  'duty',
  '/system/duties',
  ({ id, version, repository, link }, call): Duty => ({
    dutyId: id,
    name: version.name,
    description: version.description,
    requiredUserLevel: version.requiredUserLevel,
    requiredUserLevelDescription: call.describe(DOMAINS.Duty.RequiredUserLevel, version.requiredUserLevel),
    repository,
    dutyLink: link,
  }),
);

export const MODULE_RESOURCE = new Resource(
  'module',
  '/system/modules',
  ({ id, version, repository, link }): Module => ({
    moduleId: id,
    name: version.name,
    description: version.description,
    repository,
    moduleLink: link,
  }),
);
