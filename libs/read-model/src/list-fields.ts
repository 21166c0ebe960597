import type { ListField } from '#rambase';

export const integer = (sql: string): ListField => ({ type: 'integer', sql });
export const text = (unfolded: string, sql = `fold(${unfolded})`): ListField => ({ type: 'text', sql, unfolded });
/** For a field that may be null or long. */
export const loose = (field: ListField): ListField => ({
  ...field,
  sortBy: field.type === 'text' ? `coalesce(substr(${field.sql}, 1, 500), '')` : `coalesce(${field.sql}, -1)`,
});
export const state = (path: string): string => `(state ->> '$.${path}')`;

export const NAME = text(state('name'), 'name_folded');

export const TEXT_FIELDS = { Name: NAME, Description: loose(text(state('working.description'))) };

const repository = (field: ListField): ListField => ({ ...field, needs: 'repository:read' });

export const REPOSITORY_FIELDS = {
  Scope: repository(text(state('scope'))),
  IsChanged: repository({ type: 'boolean', sql: 'is_changed' }),
  IsPendingDeployment: repository({ type: 'boolean', sql: 'is_pending' }),
  UserId: repository(integer(state('changedBy'))),
};
