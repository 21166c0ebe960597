import type { Stage } from '#catalog';
import type { ListField } from '#rambase';
import { NAME_SORT } from './schema.js';

export const integer = (sql: string): ListField => ({ type: 'integer', sql });
export const text = (unfolded: string, sql = `fold(${unfolded})`): ListField => ({ type: 'text', sql, unfolded });
/** For what people write, as opposed to a coded value. */
export const prose = (unfolded: string, sql?: string): ListField => ({ ...text(unfolded, sql), isProse: true });
/** For a field that may be null or long. */
export const loose = (field: ListField): ListField => ({
  ...field,
  sortBy: field.type === 'text' ? `coalesce(substr(${field.sql}, 1, 500), '')` : `coalesce(${field.sql}, -1)`,
});
export const state = (path: string): string => `(state ->> '$.${path}')`;

/** A named filter. */
export const key = (sql: string): ListField => ({ type: 'boolean', sql, isKey: true });

/** A template's duties at one stage. One without any has the single value null. */
export const dutyIdsIn = (stage: Stage): ListField => ({
  ...integer('value'),
  eachOf: `json_each(replace(state -> '$.${stage}.dutyIds', '[]', '[null]'))`,
});

export const NAME: ListField = { ...prose(state('name'), 'name_folded'), storedKeys: NAME_SORT };

export const TEXT_FIELDS = { Name: NAME, Description: loose(prose(state('working.description'))) };

export const repository = (field: ListField): ListField => ({ ...field, needs: 'repository:read' });

export const REPOSITORY_FIELDS = {
  Scope: repository(text(state('scope'))),
  IsChanged: repository({ type: 'boolean', sql: 'is_changed' }),
  IsPendingDeployment: repository({ type: 'boolean', sql: 'is_pending' }),
  UserId: repository(integer(state('changedBy'))),
};
