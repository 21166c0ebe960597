import { HELD_TOGETHER_SQL, type Exception } from '#catalog';
import type { Violation } from '#contract';
import type { ListField, ListSource, NamedValues } from '#rambase';
import { CURRENT, meteredIn } from '../access-schema.js';
import { identity, integer, loose, prose } from '../list-fields.js';
import { hasExpiredByLog } from '../moments.js';
import { USERNAME } from './lists.js';

/** Each pair once, whichever of the two duties names the other. */
const CONFLICTS = `(SELECT DISTINCT min(duty_id, rival_id) AS first_id, max(duty_id, rival_id) AS second_id
  FROM duty_conflicts AS one WHERE ${CURRENT('one')} AND ${meteredIn('one')})`;

const side = (assignment: string, role: string): string =>
  `json_object('roleId', ${role}.id, 'name', ${role}.name, 'userAssignmentId', ${assignment}.id)`;

const eitherOf = (first: string, second: string): ListField => ({
  ...integer('value'),
  eachOf: `json_each(json_array(${first}, ${second}))`,
});

/** Every open assignment counts, in force or not. */
export function violationsAt(now: string): ListSource<Violation> {
  const joined = ['h', 'a', 'b', 'k', 'u', 'r', 's', 'd', 'e'];
  return {
    table: `${CONFLICTS} AS c
      JOIN role_duties AS h ON h.duty_id = c.first_id
      JOIN assignments AS a ON a.role_id = h.role_id
      JOIN assignments AS b ON b.user_id = a.user_id
      JOIN role_duties AS k ON k.role_id = b.role_id AND k.duty_id = c.second_id
      JOIN users AS u ON u.id = a.user_id
      JOIN deployed_roles AS r ON r.id = a.role_id
      JOIN deployed_roles AS s ON s.id = b.role_id
      JOIN deployed_duties AS d ON d.id = c.first_id
      JOIN deployed_duties AS e ON e.id = c.second_id
      LEFT JOIN exceptions AS x ON ${exceptionTo('c.first_id', 'c.second_id')}`,
    where: [
      ...['h', 'a', 'b', 'k'].map(meteredIn),
      ...joined.map(CURRENT),
      HELD_TOGETHER_SQL,
      `NOT (${hasExpiredByLog('a')} OR ${hasExpiredByLog('b')})`,
    ].join(' AND '),
    values: [],
    named: { now },
    item: `json_object('user', json_object('userId', u.id, 'username', u.username),
      'duties', json_array(json_object('dutyId', d.id, 'name', d.name), json_object('dutyId', e.id, 'name', e.name)),
      'roles', json_array(${side('a', 'r')}, ${side('b', 's')}), 'exceptionReason', x.reason)`,
    fields: {
      UserId: identity(integer('a.user_id')),
      Username: USERNAME,
      DutyId: eitherOf('c.first_id', 'c.second_id'),
      RoleId: eitherOf('a.role_id', 'b.role_id'),
      ExceptionReason: loose(prose('x.reason')),
      FirstDutyId: identity(integer('c.first_id')),
      SecondDutyId: identity(integer('c.second_id')),
      FirstAssignmentId: identity(integer('a.id')),
      SecondAssignmentId: identity(integer('b.id')),
    },
  };
}

// SQL about the exception `x` to a violation of the assignments `a` and `b`, at the time `:now`.

const exceptionTo = (firstDutyId: string, secondDutyId: string): string =>
  `(x.first_assignment_id, x.second_assignment_id, x.first_duty_id, x.second_duty_id) = (a.id, b.id, ${firstDutyId}, ${secondDutyId})
  AND x.starts <= max(a.starts, b.starts, :now) AND min(a.ends, b.ends) <= x.ends`;

const BOTH = `assignments AS a JOIN assignments AS b ON a.id = :a AND b.id = :b AND ${CURRENT('a')} AND ${CURRENT('b')}`;

export const READ_EXCEPTION = `SELECT x.reason FROM ${BOTH} JOIN exceptions AS x ON ${exceptionTo(':first', ':second')}`;

export const SAVE_EXCEPTION = `INSERT OR REPLACE INTO exceptions
  SELECT a.id, b.id, :first, :second, :reason, max(a.starts, b.starts), min(a.ends, b.ends) FROM ${BOTH}`;

/** The same from either of its two assignments. */
export const exceptionKey = (
  assignmentId: number,
  { dutyId, otherDutyId, otherAssignmentId }: Exception,
): NamedValues =>
  dutyId < otherDutyId
    ? { a: assignmentId, b: otherAssignmentId, first: dutyId, second: otherDutyId }
    : { a: otherAssignmentId, b: assignmentId, first: otherDutyId, second: dutyId };
