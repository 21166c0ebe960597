import { assertNoFaults } from '../faults.js';
import { Refusal } from '../refusal.js';
import { asException, type Assignment, type Exception, type Period, type Violation } from './people.js';
import { commonTo, isCovered, remainderOf } from './periods.js';
import type { Segregation } from './segregation.js';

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
    function* faults(): Generator<Refusal> {
      for (const violation of found) if (isProlonged(violation)) yield segregation.refusal('wouldViolate', violation);
    }
    assertNoFaults(faults());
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
