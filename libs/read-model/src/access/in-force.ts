import { AssignmentStatus, TemplateType, UserStatus } from '#catalog';
import type { Hindrance } from '#contract';
import { isOutlived } from '../moments.js';
import { STILL } from './schema.js';

// SQL about an assignment `a`, its user `u` and its role `r`, at the time `:now`.

/** The one definition of "in force": all of these hold. Each stands under the reason that is given if it does not. */
const CONDITIONS: Record<Hindrance, string> = {
  // An end passes by the clock or by the log, whichever is later. A start comes by the clock alone.
  ended: `(a.ends > :now AND NOT ${isOutlived('a')})`,
  notYetActive: 'a.starts <= :now',
  userNotActive: `u.status = ${UserStatus.Active}`,
  roleNotDeployed: 'r.id IS NOT NULL',
  roleForUnit: `r.type = ${TemplateType.Company}`,
  userBelowLevel: 'u.level >= r.level',
};

export const IN_FORCE = `(${Object.values(CONDITIONS).join(' AND ')})`;

/** For an `asOf`, where `:now` is no clock's reading, and what the log says of later times does not count. */
export const WAS_IN_FORCE = `(${Object.values({ ...CONDITIONS, ended: 'a.ends > :now' }).join(' AND ')})`;

/** NULL for one that is in force. */
export const HINDRANCE = `CASE ${Object.entries(CONDITIONS)
  .map(([reason, condition]) => `WHEN (${condition}) IS NOT TRUE THEN '${reason}'`)
  .join(' ')} END`;

export const IS_OPEN = CONDITIONS.ended;

export const STATUS = `iif(${IS_OPEN},
  iif(${CONDITIONS.notYetActive}, ${AssignmentStatus.Active}, ${AssignmentStatus.NotYetActive}), ${AssignmentStatus.Ended})`;

/** Picks one state of each row of a table. */
export type When = (alias: string) => string;

export const CURRENT: When = (alias) => `${alias}.until = ${STILL}`;

export const AT_POSITION: When = (alias) => `${alias}.until > :position AND ${alias}.since <= :position`;

/** As `METERED`, for one table of a join. Naming its row puts the test in that table's loop. */
export const meteredIn = (alias: string): string => `(random() & 127 OR searched(16) OR ${alias}.since)`;
