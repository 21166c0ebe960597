import type { Exception } from '#catalog';
import type { NamedValues } from '#rambase';
import { CURRENT } from './in-force.js';

// SQL about the exception `x` to a violation of the assignments `a` and `b`, at the time `:now`.

export const exceptionTo = (firstDutyId: string, secondDutyId: string): string =>
  `(x.first_assignment_id, x.second_assignment_id, x.first_duty_id, x.second_duty_id) = (a.id, b.id, ${firstDutyId}, ${secondDutyId})
  AND x.starts <= max(a.starts, b.starts, :now) AND min(a.ends, b.ends) <= x.ends`;

const BOTH = `assignments AS a JOIN assignments AS b ON a.id = :a AND b.id = :b AND ${CURRENT('a')} AND ${CURRENT('b')}`;

export const READ_EXCEPTION = `SELECT x.reason FROM ${BOTH} JOIN exceptions AS x ON ${exceptionTo(':first', ':second')}`;

export const SAVE_EXCEPTION = `INSERT OR REPLACE INTO exceptions
  SELECT a.id, b.id, :first, :second, :reason, max(a.starts, b.starts), min(a.ends, b.ends) FROM ${BOTH}`;

/** The same from either of its two assignments. */
export const keyOf = (assignmentId: number, { dutyId, otherDutyId, otherAssignmentId }: Exception): NamedValues =>
  dutyId < otherDutyId
    ? { a: assignmentId, b: otherAssignmentId, first: dutyId, second: otherDutyId }
    : { a: otherAssignmentId, b: assignmentId, first: otherDutyId, second: dutyId };
