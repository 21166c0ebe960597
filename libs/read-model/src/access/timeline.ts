import { addedTo, type DutyVersion, type Version, type Versioned } from '#catalog';
import type { SqlValue } from '#rambase';
import { METERED, type Sql } from '../sql.js';
import { STILL } from './schema.js';

/** A list in a version: its table, the column for the holder, and that for what is held. */
type Held = [table: string, holder: string, item: string];

type Deployment = Pick<Versioned, 'id' | 'deployedAt'>;

const ROLE_DUTIES: Held = ['role_duties', 'role_id', 'duty_id'];
const PERMISSIONS: Held = ['duty_permissions', 'duty_id', 'permission'];
const CONFLICTS: Held = ['duty_conflicts', 'duty_id', 'rival_id'];

const roleColumns = (role: Version | null): SqlValue[] | null => role && [role.name, role.requiredUserLevel, role.type];

const dutyColumns = (duty: DutyVersion | null): SqlValue[] | null => duty && [duty.name];

const conflictsBy = (column: string): string => `SELECT duty_id, rival_id FROM duty_conflicts
  WHERE ${column} IN (SELECT value FROM json_each(?1)) AND until = ${STILL} AND ${METERED}`;

const CONFLICTS_OF = `${conflictsBy('duty_id')} UNION ${conflictsBy('rival_id')}`;

/** What has been deployed, and when. */
export class Timeline {
  constructor(private readonly sql: Sql) {}

  /** Only what differs from the version before gets new rows. */
  recordDeployment(object: Versioned, before: Versioned | undefined): void {
    const versions = [before?.deployed ?? null, object.deployed];
    if (object.type === 'roleTemplate') {
      const [from, to] = versions as [Version | null, Version | null];
      this.succeed('deployed_roles', object, roleColumns(from), roleColumns(to));
      this.succeedList(ROLE_DUTIES, object, from?.dutyIds, to?.dutyIds);
    } else if (object.type === 'duty') {
      const [from, to] = versions as [DutyVersion | null, DutyVersion | null];
      this.succeed('deployed_duties', object, dutyColumns(from), dutyColumns(to));
      this.succeedList(PERMISSIONS, object, from?.permissions, to?.permissions);
      this.succeedList(CONFLICTS, object, from?.conflictsWith, to?.conflictsWith);
    }
  }

  conflictsOf(dutyIds: number[]): [naming: number, named: number][] {
    return this.sql.rows(CONFLICTS_OF, JSON.stringify(dutyIds));
  }

  /** A side is `null` where nothing is deployed. */
  private succeed(table: string, { id, deployedAt }: Deployment, from: SqlValue[] | null, to: SqlValue[] | null): void {
    if (from && to?.every((value, column) => value === from[column])) return;
    if (from) this.sql.run(`UPDATE ${table} SET until = ? WHERE id = ? AND until = ${STILL}`, deployedAt, id);
    if (to)
      this.sql.run(`INSERT INTO ${table} VALUES (?, ${STILL}, ?${', ?'.repeat(to.length)})`, id, deployedAt, ...to);
  }

  private succeedList(held: Held, { id, deployedAt }: Deployment, from: SqlValue[] = [], to: SqlValue[] = []): void {
    const [table, holder, item] = held;
    const forEach = (items: SqlValue[], statement: string): void => {
      // Not `METERED`: a function in a write makes SQLite journal each page that it touches, at three times the cost.
      this.sql.meter.spend(items.length);
      if (items.length > 0) this.sql.run(statement, id, deployedAt, JSON.stringify(items));
    };
    forEach(
      addedTo(to, from),
      `UPDATE ${table} SET until = ?2 WHERE ${holder} = ?1 AND until = ${STILL} AND ${item} IN (SELECT value FROM json_each(?3))`,
    );
    forEach(addedTo(from, to), `INSERT OR IGNORE INTO ${table} SELECT ?1, ${STILL}, value, ?2 FROM json_each(?3)`);
  }
}
