import type { Reply } from '../../support/api.js';
import type { Attempt, Intent, Outcome } from '../history.js';

export const TEMPLATES = '/system/role-templates';

export function requestFor(intent: Intent): [method: string, path: string, body?: object] {
  const { token, name, roleTemplateId, dutyId, commitId } = intent;
  const template = `${TEMPLATES}/${roleTemplateId}`;
  switch (intent.kind) {
    case 'create':
      return ['POST', TEMPLATES, { roleTemplate: { name, description: token } }];
    case 'update':
      return ['PUT', template, { roleTemplate: { name, description: token } }];
    case 'delete':
      return ['DELETE', template];
    case 'createDuty':
      return ['POST', '/system/duties', { duty: { name, description: token } }];
    case 'addDuty':
      return ['POST', `${template}/duties`, { duty: { dutyId } }];
    case 'removeDuty':
      return ['DELETE', `${template}/duties/${dutyId}`];
    case 'commit': {
      const roleTemplateIds = roleTemplateId && [roleTemplateId];
      return ['POST', '/system/repository/commits', { commit: { message: token, roleTemplateIds } }];
    }
    case 'deploy':
      return ['POST', '/system/repository/deployments', { deployment: { commitId } }];
  }
}

/** The others can be traced to their events only by an Idempotency-Key. */
export const showsToken = ({ kind }: Intent): boolean => ['create', 'update', 'createDuty', 'commit'].includes(kind);

export function attemptFrom({ kind }: Intent, instance: number, reply: Reply | undefined): Attempt {
  if (!reply) return { instance, outcome: 'unknown' };
  const { status, position, body } = reply;
  const id =
    kind === 'createDuty' ? body?.duty?.dutyId : (body?.roleTemplate?.roleTemplateId ?? body?.commit?.commitId);
  return { instance, outcome: outcomeIn(reply), status, position, id };
}

function outcomeIn({ status, text }: Reply): Outcome {
  if (status < 300) return 'done';
  return status < 500 || text.includes('Nothing was written') ? 'refused' : 'unknown';
}
