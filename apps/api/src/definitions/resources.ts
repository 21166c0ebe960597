import { DOMAINS, DUTY, MODULE, type Duty, type Module } from '#contract';
import { Resource, type Call, type ObjectAnswer, type Shown } from '../http/index.js';

export type DutyAnswer = ObjectAnswer<'duty', Duty>;

export const DUTY_RESOURCE = new Resource('duty', '/system/duties', DUTY, representDuty);

export function representDuty({ id, version, repository, link }: Omit<Shown<'duty'>, 'deployed'>, call: Call): Duty {
  return {
    dutyId: id,
    name: version.name,
    description: version.description,
    requiredUserLevel: version.requiredUserLevel,
    requiredUserLevelDescription: call.describe(DOMAINS.Duty.RequiredUserLevel, version.requiredUserLevel),
    permissions: version.permissions,
    conflictsWith: version.conflictsWith,
    repository,
    dutyLink: link,
  };
}

export const MODULE_RESOURCE = new Resource(
  'module',
  '/system/modules',
  MODULE,
  ({ id, version, repository, link }): Module => ({
    moduleId: id,
    name: version.name,
    description: version.description,
    repository,
    moduleLink: link,
  }),
);
