import { TemplateStatus, type Template } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { integer, loose, NAME, state, text } from '../list-fields.js';

const repository = (field: ListField): ListField => ({ ...field, needs: 'repository:read' });

export function templatesWhere(where: string, fields: Record<string, ListField>): ListSource<Template> {
  return { table: 'templates', where, values: [], item: 'state', fields: { RoleTemplateId: integer('id'), ...fields } };
}

export const TEMPLATES = templatesWhere('working_key IS NOT NULL', {
  Name: NAME,
  Description: loose(text(state('working.description'))),
  Status: integer(`iif(deployed_key IS NULL, ${TemplateStatus.New}, ${TemplateStatus.Active})`),
  Type: integer(state('working.type')),
  RequiredUserLevel: integer(state('working.requiredUserLevel')),
  ModuleId: loose(integer(state('working.moduleId'))),
  Scope: repository(text(state('scope'))),
  IsChanged: repository({ type: 'boolean', sql: 'is_changed' }),
  IsPendingDeployment: repository({ type: 'boolean', sql: 'is_pending' }),
  UserId: repository(integer(state('changedBy'))),
});
