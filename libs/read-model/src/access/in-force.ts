import { AssignmentStatus, IN_FORCE_SQL } from '#catalog';
import type { NotInForceReason } from '#contract';
import { CURRENT } from '../access-schema.js';
import { hasExpiredByLog } from '../moments.js';

// SQL about an assignment `a`, its user `u` and its role `r`, at the time `:now`: how the three are joined, and what
// the rules' `IN_FORCE_SQL` says of them. Checks, searches, grants and lists are all built from these.

const CONDITIONS: Record<NotInForceReason, string> = {
  ...IN_FORCE_SQL,
  // An end passes by the clock or by the log, whichever is later. A start comes by the clock alone.
  ended: `(${IN_FORCE_SQL.ended} AND NOT ${hasExpiredByLog('a')})`,
};

export const IN_FORCE = `(${Object.values(CONDITIONS).join(' AND ')})`;

/** For an `asOf`, where `:now` is no clock's reading, and what the log says of later times does not count. */
export const WAS_IN_FORCE = `(${Object.values(IN_FORCE_SQL).join(' AND ')})`;

/** NULL for one that is in force. */
export const NOT_IN_FORCE_BECAUSE = `CASE ${Object.entries(CONDITIONS)
  .map(([reason, condition]) => `WHEN (${condition}) IS NOT TRUE THEN '${reason}'`)
  .join(' ')} END`;

export const IS_OPEN = CONDITIONS.ended;

export const STATUS = `iif(${IS_OPEN},
  iif(${CONDITIONS.notYetActive}, ${AssignmentStatus.Active}, ${AssignmentStatus.NotYetActive}), ${AssignmentStatus.Ended})`;

export const hasOpenAssignment = (roleId: string): string =>
  `EXISTS (SELECT 1 FROM assignments AS a WHERE a.role_id = ${roleId} AND ${CURRENT('a')} AND ${IS_OPEN})`;

/** For lists, which SQLite joins in whichever order suits the filter. Their `WHERE` picks the states of the rows. */
export const ASSIGNMENTS_OF_DEPLOYED_ROLES = `assignments AS a
  JOIN users AS u ON u.id = a.user_id JOIN deployed_roles AS r ON r.id = a.role_id`;

/** The same with the current states of `u` and `r`, where `r` is NULL if the role is not deployed. */
export const ASSIGNMENTS_OF_ANY_ROLE = `assignments AS a JOIN users AS u ON u.id = a.user_id AND ${CURRENT('u')}
  LEFT JOIN deployed_roles AS r ON r.id = a.role_id AND ${CURRENT('r')}`;

/** CROSS JOIN fixes the order of the loops, so that a check costs what one user holds, whatever the company's size. */
export const thenJoin = (table: string, alias: string, on: string): string =>
  `CROSS JOIN ${table} AS ${alias} ON ${on} AND ${CURRENT(alias)}`;

const ROLE = thenJoin('deployed_roles', 'r', 'r.id = a.role_id');

export const FROM_USER_TO_ROLES = `${thenJoin('assignments', 'a', 'a.user_id = u.id')} ${ROLE}`;

export const fromRoleToUsers = (roleId: string): string =>
  `${thenJoin('assignments', 'a', `a.role_id = ${roleId}`)} ${ROLE} ${thenJoin('users', 'u', 'u.id = a.user_id')}`;
