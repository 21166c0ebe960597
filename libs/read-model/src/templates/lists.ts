import { TemplateStatus, type Template } from '#catalog';
import type { ListSource } from '#rambase';
import { hasOpenAssignment } from '../access/in-force.js';
import { dutyIdsIn, integer, key, loose, objectsAt, repository, REPOSITORY_FIELDS, state } from '../list-fields.js';
import { TEXT_FIELDS } from '../list-fields.js';
import { tableOf } from '../schema.js';

export const TEMPLATES = objectsAt('roleTemplate', 'working', {
  RoleTemplateId: integer('id'),
  ...TEXT_FIELDS,
  Status: integer(`iif(deployed_key IS NULL, ${TemplateStatus.New}, ${TemplateStatus.Active})`),
  Type: integer(state('working.type')),
  RequiredUserLevel: integer(state('working.requiredUserLevel')),
  ModuleId: loose(integer(state('working.moduleId'))),
  ...REPOSITORY_FIELDS,
  DutyId: dutyIdsIn('working'),
  Changed: repository(key('(is_changed = 1)')),
  PendingDeployment: repository(key('(is_pending = 1)')),
  Unassigned: { ...key(`(NOT ${hasOpenAssignment(`${tableOf('roleTemplate')}.id`)})`), needs: 'access:read' },
});

export const templatesAt = (now: string): ListSource<Template> => ({ ...TEMPLATES, named: { now } });
