import { addedTo, type ObjectType, type Versioned, type Versions } from '#catalog';
import type { SqlValue } from '#rambase';
import { beginRow, endRow, STILL } from '../access-schema.js';
import type { Sql } from '../sql.js';

/** A list in a version: its table, the column for the holder, and that for what is held. */
type ListTable = [table: string, holder: string, item: string];

/** The rows that a deployed version has in the tables that checks and `asOf` read: one of its own, and its lists. */
interface DeployedRows<Content> {
  table: string;
  columnsOf(version: Content): SqlValue[];
  lists: [ListTable, itemsOf: (version: Content) => SqlValue[]][];
}

const DEPLOYED_ROWS: { [Type in ObjectType]: DeployedRows<Versions[Type]> | null } = {
  roleTemplate: {
    table: 'deployed_roles',
    columnsOf: (role) => [role.name, role.requiredUserLevel, role.type],
    lists: [[['role_duties', 'role_id', 'duty_id'], (role) => role.dutyIds]],
  },
  duty: {
    table: 'deployed_duties',
    columnsOf: (duty) => [duty.name],
    lists: [
      [['duty_permissions', 'duty_id', 'permission'], (duty) => duty.permissions],
      [['duty_conflicts', 'duty_id', 'rival_id'], (duty) => duty.conflictsWith],
    ],
  },
  // A module grants nothing.
  module: null,
};

/** Only what differs from the version before gets new rows. A version is `null` where nothing is deployed. */
export function recordDeployment<Type extends ObjectType>(
  sql: Sql,
  { type, id, deployedAt, deployed }: Versioned<Type>,
  before: Versions[Type] | null,
): void {
  const rows = DEPLOYED_ROWS[type];
  if (!rows) return;

  const [from, to] = [before, deployed].map((version) => version && rows.columnsOf(version));
  if (!from || !to?.every((value, column) => value === from[column])) {
    if (from) endRow(sql, rows.table, id, deployedAt);
    if (to) beginRow(sql, rows.table, id, deployedAt, to);
  }

  const forEach = (items: SqlValue[], statement: string): void => {
    // Not `METERED`: a function in a write makes SQLite journal each page that it touches, at three times the cost.
    sql.meter.spend(items.length);
    if (items.length > 0) sql.run(statement, id, deployedAt, JSON.stringify(items));
  };
  for (const [[table, holder, item], itemsOf] of rows.lists) {
    const [had, has] = [before ? itemsOf(before) : [], deployed ? itemsOf(deployed) : []];
    forEach(
      addedTo(has, had),
      `UPDATE ${table} SET until = ?2 WHERE ${holder} = ?1 AND until = ${STILL} AND ${item} IN (SELECT value FROM json_each(?3))`,
    );
    forEach(addedTo(had, has), `INSERT OR IGNORE INTO ${table} SELECT ?1, ${STILL}, value, ?2 FROM json_each(?3)`);
  }
}
