import type { Versioned } from '#catalog';
import type { ListSource } from '#rambase';
import { integer, REPOSITORY_FIELDS, state, TEXT_FIELDS } from '../list-fields.js';
import { tableOf } from '../schema.js';

const WORKING = { where: 'working_key IS NOT NULL', values: [], item: 'state' };

export const MODULES: ListSource<Versioned<'module'>> = {
  ...WORKING,
  table: tableOf('module'),
  fields: { ModuleId: integer('id'), ...TEXT_FIELDS, ...REPOSITORY_FIELDS },
};

export const DUTIES: ListSource<Versioned<'duty'>> = {
  ...WORKING,
  table: tableOf('duty'),
  fields: {
    DutyId: integer('id'),
    ...TEXT_FIELDS,
    RequiredUserLevel: integer(state('working.requiredUserLevel')),
    ...REPOSITORY_FIELDS,
  },
};

export const dutiesAmong = (dutyIds: number[]): ListSource<Versioned<'duty'>> => ({
  ...DUTIES,
  where: `${DUTIES.where} AND id IN (SELECT value FROM json_each(?))`,
  values: [JSON.stringify(dutyIds)],
});
