import { checked } from '../fields.js';
import type { Kind } from '../kind.js';
import type { Version } from '../version.js';

export const ROLE_TEMPLATE: Kind<'roleTemplate'> = {
  eventPrefix: 'RoleTemplate',
  idField: 'roleTemplateId',
  list: 'roleTemplates',
  fields: {
    name: { check: checked.templateName },
    description: { check: checked.description },
    type: { check: checked.templateType },
    requiredUserLevel: { check: checked.templateLevel, limitsAccess: true },
    moduleId: { check: checked.moduleId, refersTo: { type: 'module', inBundle: 'module' } },
    dutyIds: { check: checked.dutyIds, isList: true, refersTo: { type: 'duty', inBundle: 'duties' } },
  },
  notFound: 'templateNotFound',
  nameTaken: 'templateNameTaken',
};

export const TemplateStatus = { New: 1, Active: 4 } as const;

export const statusOf = (deployed: Version | null): number => (deployed ? TemplateStatus.Active : TemplateStatus.New);
