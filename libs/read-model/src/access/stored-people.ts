import { endOf, foldCase, nameKey } from '#catalog';
import type { Assignment, Cause, Exception, User, WritablePeople } from '#catalog';
import type { SqlValue } from '#rambase';
import type { Moments } from '../moments.js';
import type { History } from '../repository/history.js';
import { METERED, type Sql } from '../sql.js';
import { keyOf, READ_EXCEPTION, SAVE_EXCEPTION } from './exceptions.js';
import { CURRENT, IS_OPEN } from './in-force.js';
import { STILL } from './schema.js';

const OF_USER = `SELECT state FROM assignments AS a WHERE user_id = :userId AND ${CURRENT('a')}`;
const OPEN_OF_USER = `${OF_USER} AND ${IS_OPEN} ORDER BY +id`;
const EXPIRED_OF_USER = `${OF_USER} AND ends > '' AND NOT ${IS_OPEN}`;

const ASSIGNED_AMONG = `SELECT value FROM json_each(:roleIds) WHERE ${METERED}
  AND EXISTS (SELECT 1 FROM assignments AS a WHERE role_id = value AND ${CURRENT('a')} AND ${IS_OPEN})`;

const USERS_ASSIGNED = `SELECT DISTINCT +user_id FROM assignments AS a
  WHERE role_id IN (SELECT value FROM json_each(:roleIds)) AND ${CURRENT('a')} AND ${METERED} AND ${IS_OPEN} ORDER BY 1`;

/** A company's users and assignments, with every state that they have had. */
export class StoredPeople implements WritablePeople {
  constructor(
    private readonly sql: Sql,
    private readonly history: History,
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

  exceptionReason(assignmentId: number, exception: Exception, now: string): string | undefined {
    return this.sql.row<[string]>(READ_EXCEPTION, { ...keyOf(assignmentId, exception), now })?.[0];
  }

  isAuthor(userId: number): boolean {
    return this.history.hasAuthor(userId);
  }

  saveUser(user: User, cause: Cause): void {
    const { status, userLevel, firstName, name, username, email } = user;
    const searched = foldCase([firstName, name, username, email].join('\n'));
    this.succeed('users', user, cause, [status, userLevel, username, nameKey(username), foldCase(username), searched]);
  }

  saveAssignment(assignment: Assignment, cause: Cause): void {
    const { userId, roleId, startsAt, wasEnded } = assignment;
    const period = [startsAt, wasEnded ? '' : endOf(assignment)];
    this.succeed('assignments', assignment, cause, [userId, roleId, ...period]);
  }

  saveException(assignmentId: number, exception: Exception, reason: string): void {
    this.sql.run(SAVE_EXCEPTION, { ...keyOf(assignmentId, exception), reason });
  }

  private succeed(table: string, state: User | Assignment, { type, time, userId }: Cause, columns: SqlValue[]): void {
    const { id, changedAt } = state;
    const row = [id, STILL, changedAt, ...columns, JSON.stringify(state), JSON.stringify({ type, time, userId })];
    this.sql.run(`UPDATE ${table} SET until = ? WHERE id = ? AND until = ${STILL}`, changedAt, id);
    this.sql.run(`INSERT INTO ${table} VALUES (${row.map(() => '?').join(', ')})`, ...row);
  }
}
