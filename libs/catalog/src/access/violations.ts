import { addedDutyIds, asException, assertNoFaults, distinctFaults, hasUsers, Refusal } from '../core.js';
import type { Assignment, Catalog, Exception, Move, Period, Violation } from '../core.js';
import { commonTo, isCovered, remainderOf } from './periods.js';
import { Segregation } from './segregation.js';

/** They must fit in the assignment's event. */
const MAX_EXCEPTIONS = 1000;

/**
 * Refuses an assignment that would give its user two conflicting duties at a time when it did not. With a reason it is
 * accepted, and the reason covers each violation that it has now, for the time that it has, and no other.
 * `open` are the user's open assignments. Gives `undefined` if there is nothing new to record.
 */
export function exceptionsFor(
  segregation: Segregation,
  wanted: Assignment,
  { open, held, reason, now }: { open: Assignment[]; held?: Assignment; reason: string | null; now: string },
): Exception[] | undefined {
  const { people } = segregation.catalog;
  const others = new Map(open.map((one) => [one.id, one]));
  others.delete(wanted.id);

  const found = others.size > 0 ? segregation.violations([wanted], [...others.values()], now) : [];
  const before: Period[] = held ? [remainderOf(held, now)] : [];
  const isProlonged = ({ sides: [, { userAssignmentId }] }: Violation): boolean =>
    !isCovered(commonTo(remainderOf(wanted, now), remainderOf(others.get(userAssignmentId)!, now)), before);

  if (reason === null) {
    assertNoFaults(
      distinctFaults(found, (one) => (isProlonged(one) ? [segregation.refusal('wouldViolate', one)] : [])),
    );
    return undefined;
  }

  const violations: Violation[] = [];
  for (const violation of found) {
    if (violations.push(violation) > MAX_EXCEPTIONS) throw new Refusal('tooManyExceptions', [MAX_EXCEPTIONS]);
  }
  const exceptions = violations.map(asException);
  const isRecorded = (exception: Exception): boolean => people.exceptionReason(wanted.id, exception, now) === reason;
  const isKnown = held?.exceptionReason === reason && exceptions.every(isRecorded) && !violations.some(isProlonged);
  return isKnown ? undefined : exceptions;
}

/** The violations that the moves of `after` would add, in order of user. The lower duty id is each one's first side. */
export function* newViolations(catalog: Catalog, after: Segregation, now: string): Generator<Violation> {
  if (!hasUsers(catalog)) return;
  const before = new Segregation(catalog);
  const existed = ({ sides: [one, other] }: Violation): boolean =>
    !!before.conflictingDutiesOf(one.roleId).get(one.dutyId)?.has(other.dutyId) &&
    before.conflictingDutiesOf(other.roleId).has(other.dutyId);

  const assigned = catalog.people.assignedAmong([...new Set(rolesThatGain(after))], now);
  const conflicting = assigned.filter((roleId) => after.conflictingDutiesOf(roleId).size > 0);
  for (const userId of catalog.people.userIdsAssignedTo(conflicting, now)) {
    const open = catalog.people.openAssignmentsOf(userId, now);
    for (const violation of after.violations(open, open, now)) {
      if (violation.sides[0].dutyId < violation.sides[1].dutyId && !existed(violation)) yield violation;
    }
  }
}

export function violationFaults(catalog: Catalog, moves: Move[], now: string): Refusal[] {
  const after = new Segregation(catalog, moves);
  return distinctFaults(newViolations(catalog, after, now), (violation) => [after.refusal('newViolation', violation)]);
}

/** A new violation needs a role that gains a duty, or one whose duty gains a conflict. */
function* rolesThatGain({ deployed, moves }: Segregation): Generator<number> {
  for (const { type, id } of moves.filter((move) => addedDutyIds(move).length > 0)) {
    if (type === 'roleTemplate') yield id;
    else for (const role of deployed.holdersOf({ type, id }, 'roleTemplate')) yield role.id;
  }
}
