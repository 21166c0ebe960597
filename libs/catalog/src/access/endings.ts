import { knownAssignment, type AccessCatalog, type Assignment, type AssignmentId, type CatalogEvent } from '../core.js';
import type { EndReason } from '../core.js';
import { earlier, endOf } from './periods.js';
import type { Segregation } from './segregation.js';

// An assignment has expired only by a clock, which may be ahead. So whatever rests on its being over ends it for good.

/** A deactivation ends them all, and must fit in one append. */
export const MAX_OPEN_ASSIGNMENTS = 1000;

export function endAssignment(catalog: AccessCatalog, id: AssignmentId, now: string): CatalogEvent[] {
  const held = knownAssignment(catalog, id);
  return held.wasEnded ? [] : endingsOf(catalog, [held], 'revocation', now);
}

export function endAllOf(catalog: AccessCatalog, userId: number, now: string): CatalogEvent[] {
  const open = catalog.people.openAssignmentsOf(userId, now);
  const all = [...expiredOf(catalog, userId, now), ...open].sort((a, b) => a.id - b.id);
  return endingsOf(catalog, all, 'deactivation', now);
}

/** Ends what the user could not hold together with `wanted`, had it not expired. */
export function endExpiredInTheWay(segregation: Segregation, wanted: Assignment, now: string): CatalogEvent[] {
  const inTheWay = expiredOf(segregation.catalog, wanted.userId, now).filter(
    (old) =>
      endOf(old) > wanted.startsAt &&
      (old.roleId === wanted.roleId || segregation.areInConflict(old.roleId, wanted.roleId)),
  );
  return endingsOf(segregation.catalog, inTheWay, 'expiry', now);
}

/** One that has expired keeps its end. One that had not begun is left with a period of no length. */
export function endingsOf(
  { people }: AccessCatalog,
  ending: Assignment[],
  reason: EndReason,
  now: string,
): CatalogEvent[] {
  return ending.map((held) => {
    const validTo = earlier(endOf(held), people.companyTime(now));
    const period = { validFrom: earlier(held.validFrom, validTo), validTo };
    const data = { userAssignmentId: held.id, roleId: held.roleId, subjectUserId: held.userId, ...period, reason };
    return { type: 'AssignmentEnded', data };
  });
}

/** Only the last to expire, since those are the ones that may have expired by a wrong clock alone. */
const expiredOf = ({ people }: AccessCatalog, userId: number, now: string): Assignment[] =>
  people
    .expiredAssignmentsOf(userId, now)
    .toSorted((a, b) => (endOf(a) > endOf(b) ? -1 : 1))
    .slice(0, MAX_OPEN_ASSIGNMENTS);
