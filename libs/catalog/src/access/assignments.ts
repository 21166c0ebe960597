import { AssignmentStatus, AT_ONCE, checked, knownAssignment, knownRole, Refusal, UserStatus } from '../core.js';
import type { AccessCatalog, Assignment, AssignmentId, AssignmentTerms, CatalogEvent, Exception } from '../core.js';
import type { Period } from '../core.js';
import { endExpiredInTheWay, endingsOf, MAX_OPEN_ASSIGNMENTS } from './endings.js';
import { statusAt, whyRoleGrantsNothing } from './in-force.js';
import { endOf, impliedStart, isCovered, later, overlap, remainderOf } from './periods.js';
import { Segregation } from './segregation.js';
import { exceptionsFor } from './violations.js';

const TERMS = ['validFrom', 'validTo', 'startsAt', 'comment'] as const;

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

type Dates = Pick<Assignment, 'validFrom' | 'validTo' | 'startsAt'>;

/** Several assignments of one command may share a `segregation`, which remembers the roles that it has looked up. */
export function assign(
  catalog: AccessCatalog,
  holding: Holding,
  sent: SentAssignment,
  now: string,
  segregation: Segregation = new Segregation(catalog),
): CatalogEvent[] {
  const dates = datesAsked(sent, now);
  const [comment, reason] = [checked.comment(sent.comment), checked.exceptionReason(sent.exceptionReason)];
  assertAssignable(catalog, holding);
  assertOrdered(dates);
  assertEchoes(sent, holding, dates.validFrom > now ? AssignmentStatus.NotYetActive : AssignmentStatus.Active);

  const open = catalog.people.openAssignmentsOf(holding.userId, now);
  const overlapping = heldDuring(open, holding, dates, now);
  const heldPeriods = overlapping.map((held) => remainderOf(held, now));
  if (isCovered(dates, heldPeriods)) {
    for (const held of overlapping) {
      assertNoneDiffers(held, {
        validFrom: remainderOf(held, now).validFrom < dates.validFrom,
        validTo: endOf(held) > endOf(dates),
        comment: comment !== null && comment !== held.comment,
        exceptionReason: reason !== null && !!exceptionsFor(segregation, held, { open, held, reason, now }),
      });
    }
    return [];
  }
  assertNone(overlapping);
  if (open.length >= MAX_OPEN_ASSIGNMENTS) throw new Refusal('tooManyAssignments', [MAX_OPEN_ASSIGNMENTS]);

  const fresh = { wasEnded: false, changedAt: 0, exceptionReason: reason };
  const wanted = { id: catalog.counters.nextAssignmentId, ...holding, ...dates, comment, ...fresh };
  const exceptions = exceptionsFor(segregation, wanted, { open, reason, now });
  const data = termsOf(wanted, exceptions, impliedStart(wanted.validFrom, catalog.people.companyTime(now)));
  return [...endExpiredInTheWay(segregation, wanted, now), { type: 'AssignmentCreated', data }];
}

/** The assignment that made it needless to assign this: the earliest, if it took several. */
export function alreadyHeld(catalog: AccessCatalog, holding: Holding, sent: SentAssignment, now: string): Assignment {
  const open = catalog.people.openAssignmentsOf(holding.userId, now);
  const overlapping = heldDuring(open, holding, datesAsked(sent, now), now);
  return overlapping.reduce((first, next) => (next.validFrom < first.validFrom ? next : first));
}

export function updateAssignment(
  catalog: AccessCatalog,
  id: AssignmentId,
  sent: SentAssignment,
  now: string,
): CatalogEvent[] {
  const held = knownAssignment(catalog, id);
  const [open, time] = [catalog.people.openAssignmentsOf(held.userId, now), catalog.people.companyTime(now)];
  const dates = datesChanged(held, sent, now);
  // Also for one that seems to have expired, or not to have begun: this clock may be wrong.
  const isRevoked = !held.wasEnded && endOf(dates) < endOf(held) && endOf(dates) <= time;
  if (!isRevoked && !open.some((one) => one.id === held.id)) throw new Refusal('assignmentEnded', [held.id]);
  assertEchoes(isRevoked ? { ...sent, status: null } : sent, held, statusAt(held, now));

  const comment = sent.comment === undefined ? held.comment : checked.comment(sent.comment);
  const reason = checked.exceptionReason(sent.exceptionReason);
  const segregation = new Segregation(catalog);
  const updateTo = ({ validFrom, validTo, startsAt }: Dates): CatalogEvent[] => {
    const updated = { ...held, validFrom, validTo, startsAt, comment, exceptionReason: reason };
    const exceptions = exceptionsFor(segregation, updated, { open, held, reason, now });
    if (!exceptions && TERMS.every((term) => updated[term] === held[term])) return [];
    return [{ type: 'AssignmentUpdated', data: termsOf(updated, exceptions, impliedStart(validFrom, time, held)) }];
  };

  const wanted = remainderOf(dates, now);
  if (!isRevoked || dates.startsAt > later(held.startsAt, now)) assertOrdered(wanted);
  // The past cannot be rewritten: an end that lies in it becomes now.
  if (isRevoked) return [...updateTo(held), ...endingsOf(catalog, [held], 'revocation', now)];
  // Taking time away is never refused.
  if (isCovered(wanted, [remainderOf(held, now)])) return updateTo(dates);

  assertAssignable(catalog, held);
  assertNone(heldDuring(open, held, wanted, now).filter((other) => other.id !== held.id));
  return [...endExpiredInTheWay(segregation, { ...held, ...dates }, now), ...updateTo(dates)];
}

function assertAssignable(catalog: AccessCatalog, { roleId, userId }: Holding): void {
  const [role, user] = [knownRole(catalog, roleId), catalog.people.user(userId)];
  if (!user) throw new Refusal('unknownReference', ['userId', userId]);
  const reason = whyRoleGrantsNothing(role, user.userLevel);
  if (reason === 'roleForUnit') throw new Refusal('roleForUnit', [role.name]);
  if (user.status === UserStatus.Inactive) throw new Refusal('userInactive', [userId]);
  if (reason === 'userBelowLevel') {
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

/** To answer with the assignment that exists would silently ignore a field that was sent. */
function assertNoneDiffers({ userId, roleId, id }: Assignment, differing: Record<string, boolean>): void {
  const field = Object.keys(differing).find((name) => differing[name]);
  if (field) throw new Refusal('assignmentDiffers', [userId, roleId, id, field]);
}

function heldDuring(open: Assignment[], { roleId }: Holding, period: Period, now: string): Assignment[] {
  return open.filter((held) => held.roleId === roleId && overlap(remainderOf(held, now), period));
}

const datesAsked = ({ validFrom, validTo }: SentAssignment, now: string): Dates => ({
  validFrom: later(validFrom ?? now, now),
  validTo: validTo ?? null,
  startsAt: validFrom ?? AT_ONCE,
});

function datesChanged(held: Assignment, sent: SentAssignment, now: string): Dates {
  const asked = datesAsked({ ...sent, validTo: sent.validTo === undefined ? held.validTo : sent.validTo }, now);
  const isStartSent = sent.validFrom !== undefined && sent.validFrom !== held.validFrom;
  if (isStartSent && later(held.startsAt, asked.startsAt) > now) return asked;

  // A start that has passed stays, unless a clock that was ahead has put it after the new end.
  const startsAt = isStartSent ? later(held.startsAt, asked.startsAt) : held.startsAt;
  return { ...asked, startsAt, validFrom: held.validFrom < endOf(asked) ? held.validFrom : later(startsAt, now) };
}

function termsOf(assignment: Assignment, exceptions: Exception[] | undefined, implied: string): AssignmentTerms {
  const { id, roleId, userId, validFrom, validTo, startsAt, comment, exceptionReason } = assignment;
  const period = { validFrom, validTo, ...(startsAt !== implied && { notBefore: startsAt }) };
  const data = { userAssignmentId: id, roleId, subjectUserId: userId, ...period };
  return exceptions
    ? { ...data, exceptions, private: { comment, exceptionReason: exceptionReason! } }
    : { ...data, private: { comment } };
}
