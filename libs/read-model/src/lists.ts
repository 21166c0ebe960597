import { TemplateStatus, type Duty, type Module, type Template } from '#catalog';
import type { ListField, ListSource } from '#rambase';
import { COMMIT_JSON, HISTORY_ENTRY_JSON, type Commit, type HistoryEntry } from './history.js';

const integer = (sql: string): ListField => ({ type: 'integer', sql });
const text = (unfolded: string, sql = `fold(${unfolded})`): ListField => ({ type: 'text', sql, unfolded });
/** For a field that may be null or long. */
const loose = (field: ListField): ListField => ({
  ...field,
  sortBy: field.type === 'text' ? `coalesce(substr(${field.sql}, 1, 500), '')` : `coalesce(${field.sql}, -1)`,
});
const repository = (field: ListField): ListField => ({ ...field, needs: 'repository:read' });
const state = (path: string): string => `(state ->> '$.${path}')`;

const kind = (from: string, to: string): ListField =>
  text(`CASE WHEN ${to}_key IS NULL THEN 'deleted' WHEN ${from}_key IS NULL THEN 'created' ELSE 'changed' END`);

const NAME = text(state('name'), 'name_folded');

function templatesWhere(where: string, fields: Record<string, ListField>): ListSource<Template> {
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

export const CHANGES = templatesWhere('is_changed', { Name: NAME, Kind: kind('committed', 'working') });

export const PENDING_DEPLOYMENTS = templatesWhere('is_pending', {
  Name: text(`coalesce(${state('committed.name')}, ${state('deployed.name')})`),
  Kind: kind('deployed', 'committed'),
  CommitId: integer(state('committedIn')),
});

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

const AUTHORSHIP_FIELDS: Record<string, ListField> = {
  Time: { type: 'time', sql: 'time' },
  UserId: integer('user_id'),
};

export const COMMITS: ListSource<Commit> = {
  table: 'commits',
  where: 'TRUE',
  values: [],
  item: COMMIT_JSON,
  fields: { CommitId: integer('id'), Message: loose(text('message')), ...AUTHORSHIP_FIELDS },
};

export const historyOf = (templateId: number): ListSource<HistoryEntry> => ({
  table: 'history',
  where: 'template_id = ?',
  values: [templateId],
  item: HISTORY_ENTRY_JSON,
  fields: {
    Sequence: integer('sequence'),
    Type: text('type'),
    Reason: loose(text('reason')),
    CommitId: loose(integer('commit_id')),
    ...AUTHORSHIP_FIELDS,
  },
});
