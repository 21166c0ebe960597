import type { NotInForceReason } from '#contract';
import { CURRENT, meteredIn } from '../access-schema.js';
import { FROM_USER_TO_ROLES, fromRoleToUsers, IN_FORCE, NOT_IN_FORCE_BECAUSE, thenJoin } from '../access/in-force.js';
import type { Sql } from '../sql.js';
import { GRANT_JSON, type StoredGrant } from './grants.js';

const USERS_DUTIES = `users AS u ${FROM_USER_TO_ROLES} ${thenJoin('role_duties', 'h', 'h.role_id = a.role_id')}`;

const IS_THE_USER = `u.id = :userId AND ${CURRENT('u')} AND ${meteredIn('a')} AND ${meteredIn('h')}`;

const OF_USER = `${USERS_DUTIES}
  ${thenJoin('duty_permissions', 'p', 'p.duty_id = h.duty_id')}
  ${thenJoin('deployed_duties', 'd', 'd.id = h.duty_id')}
  WHERE ${IS_THE_USER}`;

const IS_ASKED = 'p.permission IN (:ofType, :ofOne)';
/** A semicolon follows the colon, so this range is all that begins with `TYPE:`. */
const IS_OF_TYPE = `p.permission > :type || ':' AND p.permission < :type || ';' AND ${meteredIn('p')}`;

const dutyHas = (permission: string): string =>
  `EXISTS (SELECT 1 FROM duty_permissions AS p WHERE p.duty_id = h.duty_id AND ${CURRENT('p')} AND p.permission = ${permission})`;

// Not `IS_ASKED`: for an IN, SQLite builds a table each time, which costs as much as all the lookups.
const HOLDS = `SELECT 1 FROM ${USERS_DUTIES}
  WHERE ${IS_THE_USER} AND ${IN_FORCE} AND (${dutyHas(':ofType')} OR ${dutyHas(':ofOne')}) LIMIT 1`;

const CLOSEST = `SELECT json_set(${GRANT_JSON}, '$.notInForceBecause', ${NOT_IN_FORCE_BECAUSE}, '$.validTo', a.state ->> '$.validTo')
  FROM ${OF_USER} AND ${IS_ASKED}
  ORDER BY ${IN_FORCE} DESC, a.ends DESC, a.id DESC, h.duty_id, p.permission LIMIT 1`;

const HOLDERS = `SELECT DISTINCT u.username FROM duty_permissions AS p
  ${thenJoin('role_duties', 'h', 'h.duty_id = p.duty_id')} ${fromRoleToUsers('h.role_id')}
  WHERE ${CURRENT('p')} AND ${IS_ASKED} AND ${meteredIn('h')} AND ${meteredIn('a')} AND ${IN_FORCE}`;

// Each duty once, however many of the user's roles have it.
const HELD_OF_TYPE = `SELECT DISTINCT p.permission
  FROM (SELECT DISTINCT h.duty_id FROM ${USERS_DUTIES} WHERE ${IS_THE_USER} AND ${IN_FORCE}) AS held
  ${thenJoin('duty_permissions', 'p', 'p.duty_id = held.duty_id')} WHERE ${IS_OF_TYPE}`;

const ALL_OF_TYPE = `SELECT DISTINCT p.permission FROM duty_permissions AS p WHERE ${CURRENT('p')} AND ${IS_OF_TYPE}`;

export type ExplainedGrant = StoredGrant & { notInForceBecause: Exclude<NotInForceReason, 'roleNotDeployed'> | null };

/** Who holds which permission at one time. `permissions` are those of `permissionsFor`, of which any one will do. */
export class Holdings {
  constructor(
    private readonly sql: Sql,
    private readonly now: string,
  ) {}

  holds(userId: number, permissions: string[]): boolean {
    return this.sql.rows(HOLDS, { userId, ...this.asking(permissions) }).length > 0;
  }

  /** The grant in force that lasts longest. Failing that, one that would be a grant if its assignment were in force. */
  closestGrant(userId: number, permissions: string[]): ExplainedGrant | undefined {
    return this.sql.jsonRows<ExplainedGrant>(CLOSEST, { userId, ...this.asking(permissions) })[0];
  }

  usernamesHolding(permissions: string[]): string[] {
    return this.sql.column(HOLDERS, this.asking(permissions));
  }

  heldOfType(userId: number, type: string): string[] {
    return this.sql.column(HELD_OF_TYPE, { userId, type, now: this.now });
  }

  /** Whoever holds them. */
  deployedOfType(type: string): string[] {
    return this.sql.column(ALL_OF_TYPE, { type });
  }

  private asking([ofType, ofOne]: string[]): Record<string, string | null> {
    return { ofType: ofType ?? null, ofOne: ofOne ?? null, now: this.now };
  }
}
