import { ACTIVATE, assignmentsOf, DEACTIVATE, END, instancesOf, PUT_ON_LEAVE, USERS } from '../../support/access.js';
import type { Reply } from '../../support/api.js';
import { SPREADSHEETS, TEMPLATES } from '../../support/server.js';
import type { Intent, Outcome, WriteKind } from '../history.js';
import { sheetRows } from '../sheet.js';

const COMMITS = '/system/repository/commits';
const STATUS_OPERATIONS = { activate: ACTIVATE, deactivate: DEACTIVATE, putOnLeave: PUT_ON_LEAVE };

export function requestFor(intent: Intent): [method: string, path: string, body?: object | string] {
  const { token, name, requiredUserLevel, roleTemplateId, dutyId, moduleId, commitId } = intent;
  const { permissions, username, userLevel, userId, userAssignmentId, validFrom, validTo } = intent;
  const template = `${TEMPLATES}/${roleTemplateId}`;
  const fields = { name, description: token, requiredUserLevel, permissions };
  switch (intent.kind) {
    case 'create': {
      const references = { requiredModule: moduleId && { moduleId }, dutyIds: dutyId && [dutyId] };
      return ['POST', TEMPLATES, { roleTemplate: { ...fields, ...references } }];
    }
    case 'update':
      return ['PUT', template, { roleTemplate: fields }];
    case 'delete':
      return ['DELETE', template];
    case 'createDuty':
      return ['POST', '/system/duties', { duty: fields }];
    case 'updateDuty':
      return ['PUT', `/system/duties/${dutyId}`, { duty: fields }];
    case 'deleteDuty':
      return ['DELETE', `/system/duties/${dutyId}`];
    case 'createModule':
      return ['POST', '/system/modules', { module: fields }];
    case 'addDuty':
      return ['POST', `${template}/duties`, { duty: { dutyId } }];
    case 'removeDuty':
      return ['DELETE', `${template}/duties/${dutyId}`];
    case 'commit':
      return ['POST', COMMITS, { commit: { message: token, roleTemplateIds: roleTemplateId && [roleTemplateId] } }];
    case 'revert':
      return ['POST', `${COMMITS}/${commitId}/revert`, { revert: { message: token } }];
    case 'deploy':
      return ['POST', '/system/repository/deployments', { deployment: { commitId } }];
    case 'load': {
      const lines = sheetRows(token, intent.sheet!).map(
        (row) => `${row.name},${row.description},${row.requiredUserLevel}`,
      );
      return ['POST', SPREADSHEETS, ['Role,Description,Level', ...lines].join('\n')];
    }
    case 'createUser': {
      const authentication = { username, oneTimePassword: { email: `${token}@example.com` } };
      return ['POST', USERS, { user: { name: token, userLevel, authentication } }];
    }
    case 'setLevel':
      return ['PUT', `${USERS}/${userId}`, { user: { name: token, userLevel } }];
    case 'activate':
    case 'deactivate':
    case 'putOnLeave':
      return ['POST', instancesOf(`${USERS}/${userId}`, STATUS_OPERATIONS[intent.kind])];
    case 'assign': {
      const terms = { validFrom, validTo, comment: intent.isBare ? undefined : token };
      return ['POST', assignmentsOf(roleTemplateId!), { userAssignment: { user: { userId }, ...terms } }];
    }
    case 'endAssignment':
      return ['POST', instancesOf(`${assignmentsOf(roleTemplateId!)}/${userAssignmentId}`, END)];
  }
}

/** These can be traced to their events only by an Idempotency-Key. */
const WITHOUT_TEXT: WriteKind[] = [
  'delete',
  'deleteDuty',
  'addDuty',
  'removeDuty',
  'deploy',
  'activate',
  'deactivate',
  'putOnLeave',
  'endAssignment',
];

export const showsToken = ({ kind, isBare }: Intent): boolean => !isBare && !WITHOUT_TEXT.includes(kind);

export function idIn({ kind }: Intent, { body }: Reply): number | undefined {
  const definitionId = kind === 'addDuty' ? undefined : (body?.duty?.dutyId ?? body?.module?.moduleId);
  const accessId =
    body?.user?.userId ?? body?.userAssignment?.userAssignmentId ?? body?.operationInstance?.objectReference.objectId;
  return definitionId ?? accessId ?? body?.roleTemplate?.roleTemplateId ?? body?.commit?.commitId;
}

export function outcomeIn({ status, text }: Reply): Outcome {
  if (status < 300) return 'done';
  return status < 500 || text.includes('Nothing was written') ? 'refused' : 'unknown';
}
