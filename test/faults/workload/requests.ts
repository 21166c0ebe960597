import type { Reply } from '../../support/api.js';
import type { Attempt, Intent, Outcome } from '../history.js';

export const TEMPLATES = '/system/role-templates';
const COMMITS = '/system/repository/commits';
const VERSION_2 = '?$useMinimumVersion=2';

export function requestFor(intent: Intent): [method: string, path: string, body?: object] {
  const { token, name, requiredUserLevel, roleTemplateId, dutyId, moduleId, commitId } = intent;
  const template = `${TEMPLATES}/${roleTemplateId}`;
  const fields = { name, description: token, requiredUserLevel };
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
      return roleTemplateId
        ? ['POST', COMMITS + VERSION_2, { commit: { message: token, roleTemplateIds: [roleTemplateId] } }]
        : ['POST', COMMITS, { commit: { message: token } }];
    case 'revert':
      return ['POST', `${COMMITS}/${commitId}/revert${VERSION_2}`, { revert: { message: token } }];
    case 'deploy':
      return ['POST', '/system/repository/deployments', { deployment: { commitId } }];
  }
}

/** The others can be traced to their events only by an Idempotency-Key. */
export const showsToken = ({ kind }: Intent): boolean =>
  !['delete', 'deleteDuty', 'addDuty', 'removeDuty', 'deploy'].includes(kind);

export function attemptFrom({ kind }: Intent, instance: number, reply: Reply | undefined): Attempt {
  if (!reply) return { instance, outcome: 'unknown' };
  const { status, position, body } = reply;
  const definitionId = kind === 'addDuty' ? undefined : (body?.duty?.dutyId ?? body?.module?.moduleId);
  const id = definitionId ?? body?.roleTemplate?.roleTemplateId ?? body?.commit?.commitId;
  return { instance, outcome: outcomeIn(reply), status, position, id };
}

function outcomeIn({ status, text }: Reply): Outcome {
  if (status < 300) return 'done';
  return status < 500 || text.includes('Nothing was written') ? 'refused' : 'unknown';
}
