// Another company of the sound run, where assignments begin and expire. Each step takes a second.
import type { Check } from '../history.js';
import { TIME, type Event, type Step } from './sound-access.js';

export const START = Date.parse(TIME);
export const after = (ms: number) => new Date(START + ms).toISOString();

const IN_THREE_DAYS = after(3 * 86_400_000);

export const reading = { name: 'Read', description: 'to read', requiredUserLevel: 200, permissions: ['order:read'] };
export const reader = { name: 'Reader', description: 'a reader', requiredUserLevel: 200, moduleId: null, dutyIds: [1] };

const both = (action: string): Event[] => [
  [`Duty${action}`, { dutyId: 1, commitId: 1, version: reading }],
  [`RoleTemplate${action}`, { roleTemplateId: 1, commitId: 1, version: reader }],
];
function hiring(username: string, subjectUserId: number): Step {
  const token = `hire ${username}`;
  const details = { firstName: null, name: token, username, email: `${token}@example.com`, mobilePhone: null };
  const data = { subjectUserId, status: 4, userLevel: 200, private: details };
  return [{ kind: 'createUser', token, username, userLevel: 200 }, subjectUserId, ['UserCreated', data]];
}
const held = (userAssignmentId: number, subjectUserId: number, validFrom: string, validTo: string | null) => ({
  ...{ userAssignmentId, roleId: 1, subjectUserId, validFrom, validTo },
});
const [first, second] = [held(1, 60, after(5000), after(7500)), held(3, 60, after(10_000), after(10_500))];
const cy = { userId: 60, roleTemplateId: 1 };

// Each step's events begin at the sequence in its comment.
export const DATED_STEPS: Step[] = [
  /* 1 */ [
    { kind: 'createDuty', token: 'to read', name: 'Read', permissions: ['order:read'] },
    1,
    ['DutyCreated', { dutyId: 1, ...reading }],
  ],
  /* 2 */ [
    { kind: 'create', token: 'a reader', name: 'Reader', dutyId: 1 },
    1,
    ['RoleTemplateCreated', { roleTemplateId: 1, ...reader }],
  ],
  /* 3 */ [
    { kind: 'commit', token: 'commit the reader' },
    1,
    ...both('Committed'),
    ['CommitRecorded', { commitId: 1, message: 'commit the reader', templateCount: 1, dutyCount: 1, moduleCount: 0 }],
  ],
  /* 6 */ [
    { kind: 'deploy', token: 'deploy the reader', commitId: 1 },
    undefined,
    ...both('Deployed'),
    ['DeploymentRecorded', { commitId: 1 }],
  ],
  /* 9 */ hiring('cy.three', 60),
  /* 10 */ [
    { kind: 'assign', token: 'for a while', ...cy, validTo: after(7500) },
    1,
    ['AssignmentCreated', { ...first, private: { comment: 'for a while' } }],
  ],
  /* 11 */ hiring('di.four', 61),
  /* 12 */ [
    { kind: 'assign', token: 'from later on', ...cy, userId: 61, validFrom: IN_THREE_DAYS },
    2,
    ['AssignmentCreated', { ...held(2, 61, IN_THREE_DAYS, null), private: { comment: 'from later on' } }],
  ],
  /* 13 */ [{ kind: 'activate', token: 'active as it is', ...cy }, 60, ['RequestChangedNothing', {}]],
  /* 14 */ [{ kind: 'deploy', token: 'deployed as it is', commitId: 1 }, undefined, ['RequestChangedNothing', {}]],
  /* 15 */ [
    { kind: 'assign', token: 'for another while', ...cy, validTo: after(10_500) },
    3,
    ['AssignmentEnded', { ...first, reason: 'expiry' }],
    ['AssignmentCreated', { ...second, private: { comment: 'for another while' } }],
  ],
  /* 17 */ [
    { kind: 'endAssignment', token: 'end what has expired', ...cy, userAssignmentId: 3 },
    3,
    ['AssignmentEnded', { ...second, reason: 'revocation' }],
  ],
];

export const DATED_ROWS = {
  'commit 1': 'commit the reader',
  'user 60': { name: 'hire cy.three', username: 'cy.three', status: 4, userLevel: 200 },
  'user 61': { name: 'hire di.four', username: 'di.four', status: 4, userLevel: 200 },
  'assignment 1': { userId: 60, roleId: 1, status: 9, isInForce: false },
  'assignment 2': { userId: 61, roleId: 1, status: 3, isInForce: false },
  'assignment 3': { userId: 60, roleId: 1, status: 9, isInForce: false },
};

const checkAt = (ms: number, position: number, username: string, isAllowed: boolean): Check => ({
  ...{ company: 'PROD', username, permission: 'order:read:1', statesPosition: true, mustReflect: position },
  ...{ instance: 0, sentAt: START + ms, endedAt: START + ms + 10, outcome: 'done', position, isAllowed },
});

export const DATED_CHECKS = {
  'before the end': checkAt(6200, 11, 'cy.three', true),
  'after the end': checkAt(7800, 12, 'cy.three', false),
  'after later writes': checkAt(9200, 14, 'cy.three', false),
  'before the start': checkAt(9300, 14, 'di.four', false),
};
