import { impliedStart } from '../access/periods.js';
import type { Counters, PlacedEvent, WritablePeople } from '../core.js';

export type WithPeople = { people: WritablePeople; counters: Counters };

export function evolveUser(
  { people, counters }: WithPeople,
  event: PlacedEvent<'UserCreated' | 'UserUpdated' | 'UserStatusChanged'>,
): void {
  const { subjectUserId: id, status, userLevel } = event.data;
  const details = event.type === 'UserStatusChanged' ? people.user(id)! : event.data.private;
  counters.nextUserId = Math.max(counters.nextUserId, id + 1);
  people.saveUser({ ...details, id, status, userLevel, changedAt: event.sequence });
}

export function evolveAssignment(
  { people, counters }: WithPeople,
  event: PlacedEvent<'AssignmentCreated' | 'AssignmentUpdated' | 'AssignmentEnded'>,
): void {
  const { userAssignmentId: id, roleId, subjectUserId: userId, validFrom, validTo } = event.data;
  const before = event.type === 'AssignmentCreated' ? undefined : people.assignment(id)!;
  const terms = event.type === 'AssignmentEnded' ? undefined : event.data;
  const { comment } = terms?.private ?? before!;
  const exceptionReason = terms?.private.exceptionReason ?? before?.exceptionReason ?? null;
  const startsAt = terms?.notBefore ?? impliedStart(validFrom, event.time, before);
  const known = { startsAt, wasEnded: !terms, changedAt: event.sequence };
  counters.nextAssignmentId = Math.max(counters.nextAssignmentId, id + 1);
  people.saveAssignment({ id, roleId, userId, validFrom, validTo, comment, exceptionReason, ...known });
  for (const exception of terms?.exceptions ?? []) people.saveException(id, exception, exceptionReason!);
}
