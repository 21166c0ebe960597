import type { ObjectType, Stage, Versioned } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { NAME_SORT, tableOf } from './schema.js';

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

/** Marks the fields that tell a list's items apart. */
export const identity = (field: ListField): ListField => ({ ...field, isIdentity: true });

/** The objects that have a version at a stage. */
export const objectsAt = <Type extends ObjectType>(
  type: Type,
  stage: Stage,
  fields: Record<string, ListField>,
): ListSource<Versioned<Type>> => ({
  table: tableOf(type),
  where: `${stage}_key IS NOT NULL`,
  values: [],
  item: 'state',
  fields,
});

export const among = <Item>(objects: ListSource<Item>, ids: number[]): ListSource<Item> => ({
  ...objects,
  where: `${objects.where} AND id IN (SELECT value FROM json_each(?))`,
  values: [JSON.stringify(ids)],
});
