import type { Duty, Module } from '#catalog';
import type { ListSource } from '#rambase';
import { integer, loose, NAME, state, text } from '../list-fields.js';

const DEFINITION_FIELDS = { Name: NAME, Description: loose(text(state('description'))) };

export const MODULES: ListSource<Module> = {
  table: 'definitions',
  where: "kind = 'module'",
  values: [],
  item: 'state',
  fields: { ModuleId: integer('id'), ...DEFINITION_FIELDS },
};

export const DUTIES: ListSource<Duty> = {
  table: 'definitions',
  where: "kind = 'duty'",
  values: [],
  item: 'state',
  fields: { DutyId: integer('id'), ...DEFINITION_FIELDS, RequiredUserLevel: integer(state('requiredUserLevel')) },
};

export const dutiesAmong = (dutyIds: number[]): ListSource<Duty> => ({
  ...DUTIES,
  where: `${DUTIES.where} AND id IN (SELECT value FROM json_each(?))`,
  values: [JSON.stringify(dutyIds)],
});
