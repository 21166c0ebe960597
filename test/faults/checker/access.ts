import type { LogEvent } from '../evidence.js';
import type { Question } from '../history.js';
import type { Version } from './versions.js';

export const [ACTIVE, ON_LEAVE, INACTIVE] = [4, 7, 9];
const [NOT_BEGUN, ENDED] = [3, 9];

export interface User {
  status: number;
  userLevel: number;
  /** The `private` part of its events. */
  details: { name: string; username: string };
}

export interface Assignment {
  userAssignmentId: number;
  roleId: number;
  validFrom: string;
  /** In milliseconds. The start is the one that was asked for, or else lies before every time. */
  start: number;
  end: number;
  /** The sequence of its first event. */
  createdAt: number;
  isEnded: boolean;
}

/** Who may do what at any position. Whether an assignment is within its dates is for the caller to say. */
export class Access {
  private readonly eventsByUser = new Map<number, LogEvent[]>();
  private readonly idsByUsername = new Map<string, number>();

  constructor(
    log: LogEvent[],
    readonly deployedAt: (object: string, position: number) => Version | null,
  ) {
    for (const event of log) {
      const { subjectUserId: userId, private: details } = event.data;
      if (userId === undefined) continue;
      this.eventsByUser.set(userId, [...this.eventsOf(userId), event]);
      if (details?.username && !this.userNamed(details.username))
        this.idsByUsername.set(details.username.toUpperCase(), userId);
    }
  }

  /** Those of the user's assignments too. */
  eventsOf(userId: number | undefined, position = Infinity): LogEvent[] {
    return this.eventsByUser.get(userId!)?.filter(({ sequence }) => sequence <= position) ?? [];
  }

  /** The first to have had the name. No client renames a user. */
  userNamed(username: string): number | undefined {
    return this.idsByUsername.get(username.toUpperCase());
  }

  userAt(userId: number | undefined, position: number): User | undefined {
    const own = this.eventsOf(userId, position).filter(({ type }) => type.startsWith('User'));
    const details = own.findLast(({ data }) => data.private)?.data.private;
    return details && { status: own.at(-1)!.data.status, userLevel: own.at(-1)!.data.userLevel, details };
  }

  assignmentsAt(userId: number | undefined, position: number): Assignment[] {
    const events = this.eventsOf(userId, position);
    const ofType = (wanted: string) => events.filter(({ type }) => type === wanted);
    const ended = ofType('AssignmentEnded').map(({ data }) => data.userAssignmentId);
    return ofType('AssignmentCreated').map(({ sequence, time, data }) => ({
      userAssignmentId: data.userAssignmentId,
      roleId: data.roleId,
      validFrom: data.validFrom,
      start: data.notBefore || data.validFrom !== time ? Date.parse(data.notBefore ?? data.validFrom) : -Infinity,
      end: data.validTo ? Date.parse(data.validTo) : Infinity,
      createdAt: sequence,
      isEnded: ended.includes(data.userAssignmentId),
    }));
  }

  allows({ username, permission }: Question, position: number, isTimely = (_: Assignment) => true): boolean {
    const userId = this.userNamed(username);
    const wholeType = permission.split(':').slice(0, 2).join(':');
    return this.assignmentsAt(userId, position)
      .filter(isTimely)
      .flatMap((assignment) => this.roleInForce(userId!, assignment, position)?.dutyIds ?? [])
      .flatMap((dutyId) => this.deployedAt(`duty ${dutyId}`, position)?.permissions ?? [])
      .some((held) => held === permission || held === wholeType);
  }

  /** What a read model must hold at the end. */
  rows(time: number): Record<string, unknown> {
    const rows: Record<string, unknown> = {};
    for (const userId of this.eventsByUser.keys()) {
      const { details, ...standing } = this.userAt(userId, Infinity) ?? {};
      rows[`user ${userId}`] = { name: details?.name, username: details?.username, ...standing };
      for (const assignment of this.assignmentsAt(userId, Infinity)) {
        const { userAssignmentId, roleId, isEnded, start, end } = assignment;
        const status = isEnded || end <= time ? ENDED : start > time ? NOT_BEGUN : ACTIVE;
        const isInForce = status === ACTIVE && !!this.roleInForce(userId, assignment, Infinity);
        rows[`assignment ${userAssignmentId}`] = { userId, roleId, status, isInForce };
      }
    }
    return rows;
  }

  private roleInForce(userId: number, { roleId, isEnded }: Assignment, position: number): Version | undefined {
    const [user, role] = [this.userAt(userId, position), this.deployedAt(`template ${roleId}`, position)];
    return !isEnded && role && user?.status === ACTIVE && user.userLevel >= role.requiredUserLevel! ? role : undefined;
  }
}
