import { TemplateStatus, type Template } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { integer, loose, REPOSITORY_FIELDS, state, TEXT_FIELDS } from '../list-fields.js';
import { tableOf } from '../schema.js';

export function templatesWhere(where: string, fields: Record<string, ListField>): ListSource<Template> {
  const all = { RoleTemplateId: integer('id'), ...fields };
  return { table: tableOf('roleTemplate'), where, values: [], item: 'state', fields: all };
}

export const TEMPLATES = templatesWhere('working_key IS NOT NULL', {
  ...TEXT_FIELDS,
  Status: integer(`iif(deployed_key IS NULL, ${TemplateStatus.New}, ${TemplateStatus.Active})`),
  Type: integer(state('working.type')),
  RequiredUserLevel: integer(state('working.requiredUserLevel')),
  ModuleId: loose(integer(state('working.moduleId'))),
  ...REPOSITORY_FIELDS,
});
