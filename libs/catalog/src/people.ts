// Times are instants as events have them, such as 2026-12-21T09:30:00.000Z, so they compare as text.

export const UserStatus = { Active: 4, OnLeave: 7, Inactive: 9 } as const;
export const AssignmentStatus = { NotYetActive: 3, Active: 4, Ended: 9 } as const;

/** Far above the ids that clients usually have, so that a client which is added later does not take a user's. */
export const FIRST_USER_ID = 1_000_000;

export interface PersonalDetails {
  firstName: string | null;
  name: string;
  username: string;
  email: string | null;
  mobilePhone: string | null;
}

export interface User extends PersonalDetails {
  id: number;
  status: number;
  userLevel: number;
  /** The sequence of its last event. */
  changedAt: number;
}

/** From `validFrom`, up to but not including `validTo`. */
export interface Period {
  validFrom: string;
  validTo: string | null;
}

/** Sorts before every instant, so it has come by every clock. */
export const AT_ONCE = '';

export interface Assignment extends Period {
  id: number;
  roleId: number;
  userId: number;
  comment: string | null;
  /** The last that was given. */
  exceptionReason: string | null;
  /** The start that was asked for, or `AT_ONCE`. Access goes by this, since `validFrom` may be a wrong clock's "now". */
  startsAt: string;
  /** By an event, which holds whatever a clock says. */
  wasEnded: boolean;
  changedAt: number;
}

export interface HeldDuty {
  userAssignmentId: number;
  roleId: number;
  dutyId: number;
}

/** One user has two duties that conflict, through two open assignments whose dates overlap. */
export interface Violation {
  userId: number;
  sides: [HeldDuty, HeldDuty];
}

/** A violation that was accepted, as one of its two assignments sees it. */
export interface Exception {
  dutyId: number;
  otherDutyId: number;
  otherAssignmentId: number;
}

/** As the assignment of its first side sees it. */
export const asException = ({ sides: [own, other] }: Violation): Exception => ({
  dutyId: own.dutyId,
  otherDutyId: other.dutyId,
  otherAssignmentId: other.userAssignmentId,
});

/** A company's users and assignments, as the questions that the rules ask. */
export interface People {
  user(id: number): User | undefined;
  /** The one whose username clashes with this. */
  userNamed(username: string): User | undefined;
  assignment(id: number): Assignment | undefined;
  /** The time that a change gets from a clock that reads `now`: later, if the log shows that clock to be behind. */
  companyTime(now: string): string;
  /** Those that have neither been ended nor expired, by that clock or by the log, in order of id. */
  openAssignmentsOf(userId: number, now: string): Assignment[];
  /** Those that have expired, and that no event has ended. */
  expiredAssignmentsOf(userId: number, now: string): Assignment[];
  /** The last reason that either of its assignments gave, unless their dates have since come to overlap for longer. */
  exceptionReason(assignmentId: number, exception: Exception, now: string): string | undefined;
  /** Whether this id has written an event here, or made a version that was imported. */
  isAuthor(userId: number): boolean;
}

/** Who holds a role, across the company. */
export interface RoleHolders {
  /** Those of these roles that have an open assignment. */
  assignedAmong(roleIds: number[], now: string): number[];
  /** Who has an open assignment to any of these roles, in order of id. */
  userIdsAssignedTo(roleIds: number[], now: string): number[];
}

export interface WritablePeople extends People {
  saveUser(user: User): void;
  saveAssignment(assignment: Assignment): void;
  saveException(assignmentId: number, exception: Exception, reason: string): void;
}
