import { isDeepStrictEqual } from 'node:util';
import type { Write } from '../history.js';
import { ACTIVE, INACTIVE, ON_LEAVE, type Access, type Assignment } from './access.js';
import type { Change } from './log.js';
import type { Replay } from './replay.js';
import type { Violations } from './violation.js';

type Event = [type: string, data: object];

const STATUS_AFTER = { activate: ACTIVE, putOnLeave: ON_LEAVE, deactivate: INACTIVE };

/** What is the service's to choose. */
interface Choices {
  time?: string;
  newId?: number;
  /** The time that it takes for now, where the log is ahead of its clock. */
  endsAt?: string;
  /** No assignment that ends later can have expired. */
  latestTime?: number;
  notBefore?: string;
}

export function* checkAccessEffect(write: Write, change: Change, replay: Replay, what: string): Violations {
  const [{ sequence, time }, { data }] = [change[0], change.at(-1)!];
  const latestTime = replay.latestTimeAt(sequence);
  const ends = change.filter(({ type }) => type === 'AssignmentEnded').map((event) => event.data.validTo as string);
  const endsAt = [time, ...ends.filter((end) => Date.parse(end) <= latestTime)].sort().at(-1);
  const newId = data.userAssignmentId ?? data.subjectUserId;
  const due = dueEvents(write, sequence - 1, replay.access, {
    time,
    newId,
    endsAt,
    latestTime,
    notBefore: data.notBefore,
  });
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

/** `undefined` if the write must be refused. */
function dueEvents(
  write: Write,
  position: number,
  access: Access,
  { time = '', newId, endsAt = '', latestTime = 0, notBefore }: Choices,
): Event[] | undefined {
  const { kind, token, username, userLevel, userId: subjectUserId, roleTemplateId: roleId } = write;
  if (kind === 'createUser') {
    const details = { firstName: null, name: token, username, email: `${token}@example.com`, mobilePhone: null };
    return [['UserCreated', { subjectUserId: newId, status: ACTIVE, userLevel, private: details }]];
  }

  const user = access.userAt(subjectUserId, position);
  if (!user) return undefined;
  const assignments = access.assignmentsAt(subjectUserId, position);
  // Those that have expired too: the clock that says so may be ahead.
  const open = assignments.filter(({ isEnded }) => !isEnded);
  const ending = ({ userAssignmentId, roleId, validFrom, end }: Assignment, reason: string): Event => {
    // No period is made longer, and none ends before it starts.
    const validTo = end < Date.parse(endsAt) ? new Date(end).toISOString() : endsAt;
    const period = { validFrom: [validFrom, validTo].sort()[0], validTo };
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
      const same = open.filter((held) => held.roleId === roleId);
      if (write.isBare && same.some(({ end }) => end === Infinity)) return [];
      const { validFrom: asked, validTo = null } = write;
      if (same.some(({ end }) => end > latestTime) || (validTo && validTo <= time)) return undefined;

      // A start that a clock has passed must be kept, in case that clock is wrong.
      const start = {
        validFrom: [asked ?? time, time].sort()[1],
        ...(asked && (asked <= time || notBefore) && { notBefore: asked }),
      };
      const data = { userAssignmentId: newId, roleId, subjectUserId, ...start, validTo };
      const comment = write.isBare ? null : token;
      return [...same.map((held) => ending(held, 'expiry')), ['AssignmentCreated', { ...data, private: { comment } }]];
    }
    case 'endAssignment': {
      const held = assignments.find(({ userAssignmentId }) => userAssignmentId === write.userAssignmentId);
      return held && (held.isEnded ? [] : [ending(held, 'revocation')]);
    }
  }
}
