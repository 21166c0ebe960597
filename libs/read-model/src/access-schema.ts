import type { SqlValue } from '#rambase';
import type { Sql } from './sql.js';

/** The `until` of a row that still holds. */
export const STILL = Number.MAX_SAFE_INTEGER;

/** Picks one state of each row of a table. */
type When = (alias: string) => string;

export const CURRENT: When = (alias) => `${alias}.until = ${STILL}`;

export const AT_POSITION: When = (alias) => `${alias}.until > :position AND ${alias}.since <= :position`;

/** As `METERED`, for one table of a join. Naming its row puts the test in that table's loop. */
export const meteredIn = (alias: string): string => `(random() & 127 OR searched(16) OR ${alias}.since)`;

export const endRow = (sql: Sql, table: string, id: number, until: number): void =>
  sql.run(`UPDATE ${table} SET until = ? WHERE id = ? AND until = ${STILL}`, until, id);

export const beginRow = (sql: Sql, table: string, id: number, since: number, columns: SqlValue[]): void =>
  sql.run(`INSERT INTO ${table} VALUES (?, ${STILL}, ?${', ?'.repeat(columns.length)})`, id, since, ...columns);

// No row here is ever deleted. Each holds from the event `since`, up to the event `until`, so the same join answers for
// now and for any earlier position. Only what is deployed gets in: no decision can see a draft.
// `starts` and `ends` are an assignment's period, or '' where the events alone say that this moment has passed.
export const ACCESS_SCHEMA = `
  CREATE TABLE users (
    id              INTEGER NOT NULL,
    until           INTEGER NOT NULL,
    since           INTEGER NOT NULL,
    status          INTEGER NOT NULL,
    level           INTEGER NOT NULL,
    username        TEXT NOT NULL,
    username_key    TEXT NOT NULL,
    username_folded TEXT NOT NULL,
    searched_folded TEXT NOT NULL,
    state           TEXT NOT NULL,
    PRIMARY KEY (id, until)
  ) WITHOUT ROWID;
  CREATE INDEX users_by_key      ON users (username_key, until);
  CREATE INDEX users_by_username ON users (username_folded, until);

  CREATE TABLE assignments (
    id      INTEGER NOT NULL,
    until   INTEGER NOT NULL,
    since   INTEGER NOT NULL,
    user_id INTEGER NOT NULL,
    role_id INTEGER NOT NULL,
    starts  TEXT NOT NULL,
    ends    TEXT NOT NULL,
    state   TEXT NOT NULL,
    PRIMARY KEY (id, until)
  ) WITHOUT ROWID;
  CREATE INDEX assignments_by_user ON assignments (user_id, until, ends, starts, role_id, since);
  CREATE INDEX assignments_by_role ON assignments (role_id, until, user_id, ends, starts, since);

  CREATE TABLE deployed_roles (
    id    INTEGER NOT NULL,
    until INTEGER NOT NULL,
    since INTEGER NOT NULL,
    name  TEXT NOT NULL,
    level INTEGER NOT NULL,
    type  INTEGER NOT NULL,
    PRIMARY KEY (id, until)
  ) WITHOUT ROWID;

  CREATE TABLE deployed_duties (
    id    INTEGER NOT NULL,
    until INTEGER NOT NULL,
    since INTEGER NOT NULL,
    name  TEXT NOT NULL,
    PRIMARY KEY (id, until)
  ) WITHOUT ROWID;

  CREATE TABLE role_duties (
    role_id INTEGER NOT NULL,
    until   INTEGER NOT NULL,
    duty_id INTEGER NOT NULL,
    since   INTEGER NOT NULL,
    PRIMARY KEY (role_id, until, duty_id)
  ) WITHOUT ROWID;
  CREATE INDEX role_duties_by_duty ON role_duties (duty_id, until, since);

  CREATE TABLE duty_permissions (
    duty_id    INTEGER NOT NULL,
    until      INTEGER NOT NULL,
    permission TEXT NOT NULL,
    since      INTEGER NOT NULL,
    PRIMARY KEY (duty_id, until, permission)
  ) WITHOUT ROWID;
  CREATE INDEX duty_permissions_by_permission ON duty_permissions (permission, until, since);

  -- What each deployed duty names in its conflictsWith.
  CREATE TABLE duty_conflicts (
    duty_id  INTEGER NOT NULL,
    until    INTEGER NOT NULL,
    rival_id INTEGER NOT NULL,
    since    INTEGER NOT NULL,
    PRIMARY KEY (duty_id, until, rival_id)
  ) WITHOUT ROWID;
  CREATE INDEX duty_conflicts_by_rival ON duty_conflicts (rival_id, until);

  -- The last reason for each violation: these rows are replaced.
  -- The first duty has the lower id. \`starts\` and \`ends\` are where the two assignments overlapped.
  CREATE TABLE exceptions (
    first_assignment_id  INTEGER NOT NULL,
    second_assignment_id INTEGER NOT NULL,
    first_duty_id        INTEGER NOT NULL,
    second_duty_id       INTEGER NOT NULL,
    reason               TEXT NOT NULL,
    starts               TEXT NOT NULL,
    ends                 TEXT NOT NULL,
    PRIMARY KEY (first_assignment_id, second_assignment_id, first_duty_id, second_duty_id)
  )`;
