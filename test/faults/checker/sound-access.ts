// The end of the sound run: a user is given the role Clerk, and loses its permissions in every way.
import type { Check, Intent, Write } from '../history.js';

export type Event = [type: string, data: object];
export type Step = [intent: Omit<Intent, 'company'>, id: number | undefined, ...events: Event[]];

export const TIME = '2026-01-01T00:00:00.000Z';

const ann = { userId: 50 };
const clerk = { ...ann, roleTemplateId: 3 };

const user = (status: number, userLevel: number) => ({ subjectUserId: 50, status, userLevel });
const details = (name: string, username = 'ann.one', token = 'hire ann') => ({
  private: { firstName: null, name, username, email: `${token}@example.com`, mobilePhone: null },
});
const held = (userAssignmentId: number, validTo: string | null) => ({
  userAssignmentId,
  roleId: 3,
  subjectUserId: 50,
  validFrom: TIME,
  validTo,
});

// Each step's events begin at the sequence in its comment.
export const ACCESS_STEPS: Step[] = [
  /* 48 */ [
    { kind: 'createUser', token: 'hire ann', username: 'ann.one', userLevel: 300 },
    50,
    ['UserCreated', { ...user(4, 300), ...details('hire ann') }],
  ],
  /* 49 */ [
    { kind: 'assign', token: 'first grant', ...clerk },
    1,
    ['AssignmentCreated', { ...held(1, null), private: { comment: 'first grant' } }],
  ],
  [{ kind: 'assign', token: 'assign again', ...clerk, isBare: true }, 1],
  /* 50 */ [{ kind: 'putOnLeave', token: 'leave', ...ann }, 50, ['UserStatusChanged', user(7, 300)]],
  /* 51 */ [{ kind: 'activate', token: 'return', ...ann }, 50, ['UserStatusChanged', user(4, 300)]],
  /* 52 */ [
    { kind: 'setLevel', token: 'demote', ...ann, userLevel: 100 },
    50,
    ['UserUpdated', { ...user(4, 100), ...details('demote') }],
  ],
  /* 53 */ [
    { kind: 'setLevel', token: 'promote', ...ann, userLevel: 300 },
    50,
    ['UserUpdated', { ...user(4, 300), ...details('promote') }],
  ],
  /* 54 */ [
    { kind: 'endAssignment', token: 'end', ...clerk, userAssignmentId: 1 },
    1,
    ['AssignmentEnded', { ...held(1, TIME), reason: 'revocation' }],
  ],
  [{ kind: 'endAssignment', token: 'end again', ...clerk, userAssignmentId: 1 }, 1],
  /* 55 */ [
    { kind: 'createUser', token: 'hire bob', username: 'bob.two', userLevel: 300 },
    51,
    ['UserCreated', { ...user(4, 300), subjectUserId: 51, ...details('hire bob', 'bob.two', 'hire bob') }],
  ],
  /* 56 */ [
    { kind: 'assign', token: 'second grant', ...clerk },
    2,
    ['AssignmentCreated', { ...held(2, null), private: { comment: 'second grant' } }],
  ],
  /* 57 */ [
    { kind: 'deactivate', token: 'dismiss', ...ann },
    50,
    ['UserStatusChanged', user(9, 300)],
    ['AssignmentEnded', { ...held(2, TIME), reason: 'deactivation' }],
  ],
];

export const ACCESS_ROWS = {
  'user 50': { name: 'promote', username: 'ann.one', status: 9, userLevel: 300 },
  'user 51': { name: 'hire bob', username: 'bob.two', status: 4, userLevel: 300 },
  'assignment 1': { userId: 50, roleId: 3, status: 9, isInForce: false },
  'assignment 2': { userId: 50, roleId: 3, status: 9, isInForce: false },
};

const IS_ALLOWED_AFTER = {
  'hire ann': false,
  'first grant': true,
  leave: false,
  return: true,
  demote: false,
  promote: true,
  end: false,
  'second grant': true,
  dismiss: false,
};

/** Just after each of those writes, one on its instance, and one on the other with Rolebook-Min-Position. */
export const checksAfter = (writes: Write[]): Check[] =>
  Object.entries(IS_ALLOWED_AFTER).flatMap(([token, isAllowed]) => {
    const { company, attempts } = writes.find((write) => write.token === token)!;
    const [{ instance, position, endedAt }] = attempts;
    return [false, true].map((statesPosition) => ({
      ...{ company, username: 'ann.one', permission: 'invoice:approve:1', statesPosition, mustReflect: position! },
      ...{ instance: statesPosition ? 1 - instance : instance, sentAt: endedAt + 1, endedAt: endedAt + 2 },
      ...{ outcome: 'done', position, isAllowed },
    }));
  });
