import { AssignmentStatus, endOf, foldCase, nameKey, type Assignment, type Exception } from '#catalog';
import type { RoleHolders, User, WritablePeople } from '#catalog';
import type { SqlValue } from '#rambase';
import { beginRow, CURRENT, endRow, meteredIn, STILL } from '../access-schema.js';
import type { Moments } from '../moments.js';
import { METERED, type Sql } from '../sql.js';
import { hasOpenAssignment, IS_OPEN, STATUS } from './in-force.js';
import { exceptionKey, READ_EXCEPTION, SAVE_EXCEPTION } from './violations.js';

const OF_USER = `SELECT state FROM assignments AS a WHERE user_id = :userId AND ${CURRENT('a')}`;
const OPEN_OF_USER = `${OF_USER} AND ${IS_OPEN} ORDER BY +id`;
const EXPIRED_OF_USER = `${OF_USER} AND ends > '' AND NOT ${IS_OPEN}`;

const ASSIGNED_AMONG = `SELECT value FROM json_each(:roleIds) WHERE ${METERED} AND ${hasOpenAssignment('value')}`;

const USERS_ASSIGNED = `SELECT DISTINCT +user_id FROM assignments AS a
  WHERE role_id IN (SELECT value FROM json_each(:roleIds)) AND ${CURRENT('a')} AND ${METERED} AND ${IS_OPEN} ORDER BY 1`;

const FROM = `iif(${STATUS} = ${AssignmentStatus.NotYetActive}, a.starts, NULL)`;
const UNTIL = "nullif(a.ends, '~')";

const HOLDERS = `SELECT u.id, u.username, u.level, u.status, json_group_array(json_array(a.role_id, ${FROM}, ${UNTIL}))
  FROM users AS u CROSS JOIN assignments AS a ON a.user_id = u.id
  WHERE ${CURRENT('u')} AND ${CURRENT('a')} AND ${meteredIn('a')} AND ${IS_OPEN} AND u.id IN (
    SELECT user_id FROM assignments AS a WHERE ${CURRENT('a')} AND ${meteredIn('a')} AND ${IS_OPEN} AND role_id IN (
      SELECT value FROM json_each(:roleIds) UNION
      SELECT role_id FROM role_duties AS h
      WHERE ${CURRENT('h')} AND ${meteredIn('h')} AND duty_id IN (SELECT value FROM json_each(:dutyIds))))
  GROUP BY u.id ORDER BY u.id`;

/** `from` is null if it has begun, and `until` if it has no end. */
export type HeldRole = [roleId: number, from: string | null, until: string | null];

/** `held` is a list of `HeldRole`, as JSON. */
type Holder = [userId: number, username: string, level: number, status: number, held: string];

/** A company's users and assignments, with every state that they have had. */
export class StoredPeople implements WritablePeople, RoleHolders {
  constructor(
    private readonly sql: Sql,
    private readonly moments: Moments,
  ) {}

  user(id: number): User | undefined {
    return this.sql.json(`SELECT state FROM users WHERE id = ? AND until = ${STILL}`, id);
  }

  userNamed(username: string): User | undefined {
    return this.sql.json(`SELECT state FROM users WHERE username_key = ? AND until = ${STILL}`, nameKey(username));
  }

  assignment(id: number): Assignment | undefined {
    return this.sql.json(`SELECT state FROM assignments WHERE id = ? AND until = ${STILL}`, id);
  }

  companyTime(now: string): string {
    return this.moments.companyTime(now);
  }

  openAssignmentsOf(userId: number, now: string): Assignment[] {
    return this.sql.jsonRows(OPEN_OF_USER, { userId, now });
  }

  expiredAssignmentsOf(userId: number, now: string): Assignment[] {
    return this.sql.jsonRows(EXPIRED_OF_USER, { userId, now });
  }

  assignedAmong(roleIds: number[], now: string): number[] {
    return this.sql.column(ASSIGNED_AMONG, { roleIds: JSON.stringify(roleIds), now });
  }

  userIdsAssignedTo(roleIds: number[], now: string): number[] {
    return this.sql.column(USERS_ASSIGNED, { roleIds: JSON.stringify(roleIds), now });
  }

  /** Whoever has or is to get one of these roles, or a role with one of these duties, with their open assignments. */
  holdersOf(roleIds: number[], dutyIds: number[], now: string): Holder[] {
    return this.sql.rows<Holder>(HOLDERS, { now, roleIds: JSON.stringify(roleIds), dutyIds: JSON.stringify(dutyIds) });
  }

  exceptionReason(assignmentId: number, exception: Exception, now: string): string | undefined {
    return this.sql.row<[string]>(READ_EXCEPTION, { ...exceptionKey(assignmentId, exception), now })?.[0];
  }

  isAuthor(userId: number): boolean {
    return this.sql.row('SELECT 1 FROM authors WHERE user_id = ?', userId) !== undefined;
  }

  saveUser(user: User): void {
    const { status, userLevel, firstName, name, username, email } = user;
    const searched = foldCase([firstName, name, username, email].join('\n'));
    this.saveState('users', user, [status, userLevel, username, nameKey(username), foldCase(username), searched]);
  }

  saveAssignment(assignment: Assignment): void {
    const { userId, roleId, startsAt, wasEnded } = assignment;
    const period = [startsAt, wasEnded ? '' : endOf(assignment)];
    this.saveState('assignments', assignment, [userId, roleId, ...period]);
  }

  saveException(assignmentId: number, exception: Exception, reason: string): void {
    this.sql.run(SAVE_EXCEPTION, { ...exceptionKey(assignmentId, exception), reason });
  }

  private saveState(table: string, state: User | Assignment, columns: SqlValue[]): void {
    endRow(this.sql, table, state.id, state.changedAt);
    beginRow(this.sql, table, state.id, state.changedAt, [...columns, JSON.stringify(state)]);
  }
}
