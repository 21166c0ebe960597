import { isDeepStrictEqual } from 'node:util';
import type { Write } from '../history.js';
import { ACTIVE, INACTIVE, ON_LEAVE, type Access, type Assignment } from './access.js';
import type { Change } from './log.js';
import type { Violations } from './violation.js';

type Event = [type: string, data: object];

const STATUS_AFTER = { activate: ACTIVE, putOnLeave: ON_LEAVE, deactivate: INACTIVE };

export function* checkAccessEffect(write: Write, change: Change, access: Access, what: string): Violations {
  const [{ sequence, time, data }] = change;
  const due = dueEvents(write, sequence - 1, access, { time, newId: data.userAssignmentId ?? data.subjectUserId });
  const written = change.map(({ type, data }) => [type, data]);
  if (!due) yield ['write misapplied', `${what}: it had to be refused`];
  else if (!isDeepStrictEqual(written, due)) yield ['write misapplied', `${what}: instead of ${JSON.stringify(due)}`];
}

export function wasAccessAlreadySo(write: Write, id: number | undefined, position: number, access: Access): boolean {
  if (dueEvents(write, position, access, {})?.length !== 0) return false;
  const isNamed = (held: Assignment) =>
    held.userAssignmentId === id && held.roleId === write.roleTemplateId && !held.isEnded;
  return write.kind !== 'assign' || access.assignmentsAt(write.userId, position).some(isNamed);
}

/** `undefined` if the write must be refused. The time and a new id are the service's to choose. */
function dueEvents(
  write: Write,
  position: number,
  access: Access,
  { time, newId }: { time?: string; newId?: number },
): Event[] | undefined {
  const { kind, token, username, userLevel, userId: subjectUserId, roleTemplateId: roleId } = write;
  if (kind === 'createUser') {
    const details = { firstName: null, name: token, username, email: `${token}@example.com`, mobilePhone: null };
    return [['UserCreated', { subjectUserId: newId, status: ACTIVE, userLevel, private: details }]];
  }

  const user = access.userAt(subjectUserId, position);
  if (!user) return undefined;
  const assignments = access.assignmentsAt(subjectUserId, position);
  const open = assignments.filter(({ isEnded }) => !isEnded);
  const ending = ({ userAssignmentId, roleId, validFrom }: Assignment, reason: string): Event => {
    // A clock may be behind, and no period ends before it starts.
    const period = { validFrom: [validFrom, time].sort()[0], validTo: time };
    return ['AssignmentEnded', { userAssignmentId, roleId, subjectUserId, ...period, reason }];
  };

  switch (kind) {
    case 'setLevel':
      return [
        ['UserUpdated', { subjectUserId, status: user.status, userLevel, private: { ...user.details, name: token } }],
      ];
    case 'activate':
    case 'putOnLeave':
    case 'deactivate': {
      const status = STATUS_AFTER[kind];
      if (status === user.status) return [];
      const endings = kind === 'deactivate' ? open.map((held) => ending(held, 'deactivation')) : [];
      return [['UserStatusChanged', { subjectUserId, status, userLevel: user.userLevel }], ...endings];
    }
    case 'assign': {
      const role = access.deployedAt(`template ${roleId}`, position);
      if (!role || user.status === INACTIVE || user.userLevel < role.requiredUserLevel!) return undefined;
      if (open.some((held) => held.roleId === roleId)) return [];
      const data = { userAssignmentId: newId, roleId, subjectUserId, validFrom: time, validTo: null };
      return [['AssignmentCreated', { ...data, private: { comment: token } }]];
    }
    case 'endAssignment': {
      const held = assignments.find(({ userAssignmentId }) => userAssignmentId === write.userAssignmentId);
      return held && (held.isEnded ? [] : [ending(held, 'revocation')]);
    }
  }
}
