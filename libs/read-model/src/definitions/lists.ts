import type { Versioned } from '#catalog';
import type { ListSource } from '#rambase';
import { among, integer, objectsAt, REPOSITORY_FIELDS, state, TEXT_FIELDS } from '../list-fields.js';

export const MODULES = objectsAt('module', 'working', {
  ModuleId: integer('id'),
  ...TEXT_FIELDS,
  ...REPOSITORY_FIELDS,
});

export const DUTIES = objectsAt('duty', 'working', {
  DutyId: integer('id'),
  ...TEXT_FIELDS,
  RequiredUserLevel: integer(state('working.requiredUserLevel')),
  ...REPOSITORY_FIELDS,
});

export const dutiesAmong = (dutyIds: number[]): ListSource<Versioned<'duty'>> => among(DUTIES, dutyIds);
