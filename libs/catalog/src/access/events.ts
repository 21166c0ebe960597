import type { Exception, Period, PersonalDetails } from './people.js';

// `private` stays in the log: Kafka and the feed get the rest. The person concerned is `subjectUserId`, since a
// published event's `userId` is its author.

interface UserData {
  subjectUserId: number;
  status: number;
  userLevel: number;
}

export interface AssignmentData extends Period {
  userAssignmentId: number;
  roleId: number;
  subjectUserId: number;
}

/** `exceptions` and their reason come together, and only in an event that was given a reason. */
export interface AssignmentTerms extends AssignmentData {
  exceptions?: Exception[];
  private: { comment: string | null; exceptionReason?: string };
}

export type EndReason = 'revocation' | 'deactivation';

export interface AccessEventData {
  UserCreated: UserData & { private: PersonalDetails };
  UserUpdated: UserData & { private: PersonalDetails };
  UserStatusChanged: UserData;

  AssignmentCreated: AssignmentTerms;
  AssignmentUpdated: AssignmentTerms;
  /** It is over from now on, for good. One that merely expires has no event. */
  AssignmentEnded: AssignmentData & { reason: EndReason };
}
