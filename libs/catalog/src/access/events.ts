import type { Exception, Period, PersonalDetails } from '../people.js';

// `private` stays in the log: Kafka and the feed get the rest. The person concerned is `subjectUserId`, since a
// published event's `userId` is its author.

interface UserData {
  subjectUserId: number;
  status: number;
  userLevel: number;
}

interface AssignmentData extends Period {
  userAssignmentId: number;
  roleId: number;
  subjectUserId: number;
}

/** `exceptions` and their reason come together, and only in an event that was given a reason. */
export interface AssignmentTerms extends AssignmentData {
  /** The start that was asked for, if a clock had passed it already. Should that clock be wrong, this one holds. */
  notBefore?: string;
  exceptions?: Exception[];
  private: { comment: string | null; exceptionReason?: string };
}

/** `expiry` is for one that had expired, and had to be over for the user to get another. */
export type EndReason = 'revocation' | 'deactivation' | 'expiry';

export interface AccessEventData {
  UserCreated: UserData & { private: PersonalDetails };
  UserUpdated: UserData & { private: PersonalDetails };
  UserStatusChanged: UserData;

  AssignmentCreated: AssignmentTerms;
  AssignmentUpdated: AssignmentTerms;
  /** It is over from now on, for good. One that merely expires has no event. */
  AssignmentEnded: AssignmentData & { reason: EndReason };
}
