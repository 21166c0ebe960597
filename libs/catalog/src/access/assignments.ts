import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked, TemplateType } from '../fields.js';
import { Refusal } from '../refusal.js';
import type { AssignmentData, AssignmentTerms, EndReason } from './events.js';
import { exceptionsFor } from './exceptions.js';
import { knownAssignment, knownRole, type AssignmentId } from './lookups.js';
import { AssignmentStatus, statusAt, UserStatus, type Assignment, type Exception, type Period } from './people.js';
import { earlier, endOf, isCovered, later, overlap, remainderOf } from './periods.js';
import { Segregation } from './segregation.js';

/** A deactivation ends them all, and must fit in one append. */
const MAX_OPEN_ASSIGNMENTS = 1000;

/** `null` asks for a field's default. Only `undefined` leaves it as it is. */
export interface SentAssignment {
  validFrom?: string | null;
  validTo?: string | null;
  comment?: string | null;
  /** Accepts that the user gets duties that conflict. */
  exceptionReason?: string | null;
  /** These three may be echoed, but not changed. */
  status?: number | null;
  roleId?: number | null;
  userId?: number | null;
}

interface Holding {
  roleId: number;
  userId: number;
}

/** Several assignments of one command may share a `segregation`, which remembers the roles that it has looked up. */
export function assign(
  catalog: Catalog,
  holding: Holding,
  sent: SentAssignment,
  now: string,
  segregation: Segregation = new Segregation(catalog),
): CatalogEvent[] {
  const period = periodFrom(sent, now);
  const [comment, reason] = [checked.comment(sent.comment), checked.exceptionReason(sent.exceptionReason)];
  assertAssignable(catalog, holding);
  assertOrdered(period);
  assertEchoes(sent, holding, period.validFrom > now ? AssignmentStatus.NotYetActive : AssignmentStatus.Active);

  const open = catalog.people.openAssignmentsOf(holding.userId, now);
  const overlapping = heldDuring(open, holding, period, now);
  const heldPeriods = overlapping.map((held) => remainderOf(held, now));
  if (isCovered(period, heldPeriods)) return [];
  assertNone(overlapping);
  if (open.length >= MAX_OPEN_ASSIGNMENTS) throw new Refusal('tooManyAssignments', [MAX_OPEN_ASSIGNMENTS]);

  const fresh = { hadStarted: false, wasEnded: false, changedAt: 0, exceptionReason: reason };
  const wanted = { id: catalog.counters.nextAssignmentId, ...holding, ...period, comment, ...fresh };
  return [
    { type: 'AssignmentCreated', data: termsOf(wanted, exceptionsFor(segregation, wanted, { open, reason, now })) },
  ];
}

/** The assignment that made it needless to assign this: the earliest, if it took several. */
export function alreadyHeld(catalog: Catalog, holding: Holding, sent: SentAssignment, now: string): Assignment {
  const open = catalog.people.openAssignmentsOf(holding.userId, now);
  const overlapping = heldDuring(open, holding, periodFrom(sent, now), now);
  return overlapping.reduce((first, next) => (next.validFrom < first.validFrom ? next : first));
}

export function updateAssignment(
  catalog: Catalog,
  id: AssignmentId,
  sent: SentAssignment,
  now: string,
): CatalogEvent[] {
  const held = knownAssignment(catalog, id);
  const status = statusAt(held, now);
  if (status === AssignmentStatus.Ended) throw new Refusal('assignmentEnded', [held.id]);
  assertEchoes(sent, held, status);

  const comment = sent.comment === undefined ? held.comment : checked.comment(sent.comment);
  const reason = checked.exceptionReason(sent.exceptionReason);
  const open = catalog.people.openAssignmentsOf(held.userId, now);
  const updateTo = ({ validFrom, validTo }: Period): CatalogEvent[] => {
    const hadStarted = held.hadStarted && validFrom === held.validFrom;
    const updated = { ...held, validFrom, validTo, comment, hadStarted, exceptionReason: reason };
    const exceptions = exceptionsFor(new Segregation(catalog), updated, { open, held, reason, now });
    const isSame = validFrom === held.validFrom && validTo === held.validTo && comment === held.comment;
    return isSame && !exceptions ? [] : [{ type: 'AssignmentUpdated', data: termsOf(updated, exceptions) }];
  };

  // The past cannot be rewritten: an end that lies in it becomes now, and a start that lies in it stays.
  const remainder = remainderOf(held, now);
  const wanted = periodFrom({ ...remainder, ...definedIn(sent) }, now);
  const isStarted = status === AssignmentStatus.Active && wanted.validFrom === now;
  if (isStarted && endOf(wanted) <= now) return [...updateTo(held), endingOf(held, 'revocation', now)];
  assertOrdered(wanted);

  // Taking time away is never refused.
  if (!isCovered(wanted, [remainder])) {
    assertAssignable(catalog, held);
    assertNone(heldDuring(open, held, wanted, now).filter((other) => other.id !== held.id));
  }
  return updateTo(isStarted ? { ...wanted, validFrom: earlier(held.validFrom, now) } : wanted);
}

export function endAssignment(catalog: Catalog, id: AssignmentId, now: string): CatalogEvent[] {
  const held = knownAssignment(catalog, id);
  return statusAt(held, now) === AssignmentStatus.Ended ? [] : [endingOf(held, 'revocation', now)];
}

/** One that had not begun is left with a period of no length. */
export function endingOf(held: Assignment, reason: EndReason, now: string): CatalogEvent {
  const data = dataOf(held, { validFrom: earlier(held.validFrom, now), validTo: now });
  return { type: 'AssignmentEnded', data: { ...data, reason } };
}

function assertAssignable(catalog: Catalog, { roleId, userId }: Holding): void {
  const [role, user] = [knownRole(catalog, roleId), catalog.people.user(userId)];
  if (!user) throw new Refusal('unknownReference', ['userId', userId]);
  if (role.type !== TemplateType.Company) throw new Refusal('roleForUnit', [role.name]);
  if (user.status === UserStatus.Inactive) throw new Refusal('userInactive', [userId]);
  if (user.userLevel < role.requiredUserLevel) {
    throw new Refusal('userBelowLevel', [userId, user.userLevel, role.name, role.requiredUserLevel]);
  }
}

function assertEchoes(sent: SentAssignment, holding: Holding, status: number): void {
  if ((sent.status ?? status) !== status) throw new Refusal('statusByOperation', [status]);
  const moved = (['roleId', 'userId'] as const).find((field) => (sent[field] ?? holding[field]) !== holding[field]);
  if (moved) throw new Refusal('assignmentIsFixed', [moved, holding[moved]]);
}

function assertOrdered(period: Period): void {
  if (endOf(period) <= period.validFrom) throw new Refusal('endsBeforeStart', [endOf(period), period.validFrom]);
}

function assertNone([other]: Assignment[]): void {
  if (other) throw new Refusal('assignmentOverlaps', [other.userId, other.roleId, other.id]);
}

function heldDuring(open: Assignment[], { roleId }: Holding, period: Period, now: string): Assignment[] {
  return open.filter((held) => held.roleId === roleId && overlap(remainderOf(held, now), period));
}

const periodFrom = ({ validFrom, validTo }: SentAssignment, now: string): Period => ({
  validFrom: later(validFrom ?? now, now),
  validTo: validTo ?? null,
});

const definedIn = (sent: SentAssignment): SentAssignment =>
  Object.fromEntries(Object.entries(sent).filter(([, value]) => value !== undefined));

const dataOf = ({ id, roleId, userId }: Holding & { id: number }, { validFrom, validTo }: Period): AssignmentData => ({
  userAssignmentId: id,
  roleId,
  subjectUserId: userId,
  validFrom,
  validTo,
});

function termsOf(assignment: Assignment, exceptions: Exception[] | undefined): AssignmentTerms {
  const { comment, exceptionReason } = assignment;
  const data = dataOf(assignment, assignment);
  return exceptions
    ? { ...data, exceptions, private: { comment, exceptionReason: exceptionReason! } }
    : { ...data, private: { comment } };
}
