import { endOf, foldCase, nameKey } from '#catalog';
import type { Assignment, Cause, Exception, User, WritablePeople } from '#catalog';
import type { SqlValue } from '#rambase';
import type { History } from '../repository/history.js';
import { METERED, type Sql } from '../sql.js';
import { keyOf, READ_EXCEPTION, SAVE_EXCEPTION } from './exceptions.js';
import { STILL } from './schema.js';

/** A company's users and assignments, with every state that they have had. */
export class StoredPeople implements WritablePeople {
  constructor(
    private readonly sql: Sql,
    private readonly history: History,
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

  openAssignmentsOf(userId: number, now: string): Assignment[] {
    const sql = `SELECT state FROM assignments WHERE user_id = ? AND until = ${STILL} AND ends > ? ORDER BY +id`;
    return this.sql.jsonRows(sql, userId, now);
  }

  assignedAmong(roleIds: number[], now: string): number[] {
    const sql = `SELECT value FROM json_each(?) WHERE ${METERED}
      AND EXISTS (SELECT 1 FROM assignments WHERE role_id = value AND until = ${STILL} AND ends > ?)`;
    return this.sql.column(sql, JSON.stringify(roleIds), now);
  }

  userIdsAssignedTo(roleIds: number[], now: string): number[] {
    const sql = `SELECT DISTINCT +user_id FROM assignments
      WHERE role_id IN (SELECT value FROM json_each(?)) AND until = ${STILL} AND ${METERED} AND ends > ? ORDER BY 1`;
    return this.sql.column(sql, JSON.stringify(roleIds), now);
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
    const { userId, roleId, validFrom, hadStarted, wasEnded } = assignment;
    const period = [hadStarted ? '' : validFrom, wasEnded ? '' : endOf(assignment)];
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
