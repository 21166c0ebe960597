import { asObjectEvent, stagedVersion, type DutyVersion, type PlacedEvent, type Version } from '#catalog';
import type { SqlValue } from '#rambase';
import { METERED, type Sql } from '../sql.js';
import { STILL } from './schema.js';

interface Tables {
  own: string;
  /** What it holds: the table, its column for the holder, and that for what is held. */
  held: [table: string, holder: string, item: string];
}

const ROLES: Tables = { own: 'deployed_roles', held: ['role_duties', 'role_id', 'duty_id'] };
const DUTIES: Tables = { own: 'deployed_duties', held: ['duty_permissions', 'duty_id', 'permission'] };

/** The events that can end a change to who may do what. */
const mayMoveAccess = ({ type, data }: PlacedEvent): boolean =>
  type === 'DeploymentRecorded' || type === 'BundleImported' || 'subjectUserId' in data;

/** What has been deployed, and when. */
export class Timeline {
  constructor(private readonly sql: Sql) {}

  record(event: PlacedEvent): void {
    if (mayMoveAccess(event)) return this.recordMoment(event);
    const about = asObjectEvent(event);
    if (about?.action !== 'Deployed') return;

    if (about.type === 'roleTemplate') {
      const role = stagedVersion(about) as Version | null;
      const columns = role && [role.name, role.requiredUserLevel, role.type];
      this.succeed(ROLES, about.id, event.sequence, columns, role?.dutyIds ?? []);
    } else if (about.type === 'duty') {
      const duty = stagedVersion(about) as DutyVersion | null;
      this.succeed(DUTIES, about.id, event.sequence, duty && [duty.name], duty?.permissions ?? []);
    }
  }

  /** The end of the last such change at or before a time, or 0. */
  positionAt(time: string): number {
    return this.sql.row<[number]>('SELECT position FROM moments WHERE time <= ? ORDER BY time DESC', time)?.[0] ?? 0;
  }

  private recordMoment({ time, sequence, changeEnd }: PlacedEvent): void {
    if (sequence < changeEnd) return;
    // Clocks differ. An earlier change that bears a later time is never the last at or before any.
    this.sql.run('DELETE FROM moments WHERE time >= ?', time);
    this.sql.run('INSERT INTO moments VALUES (?, ?)', time, sequence);
  }

  /** `columns` is `null` for a deletion. What it still holds keeps its row. */
  private succeed(tables: Tables, id: number, since: number, columns: SqlValue[] | null, items: SqlValue[]): void {
    const { sql } = this;
    const [table, holder, item] = tables.held;
    const named = { id, since, items: JSON.stringify(items) };

    sql.run(`UPDATE ${tables.own} SET until = :since WHERE id = :id AND until = ${STILL}`, named);
    if (columns) {
      sql.run(
        `INSERT INTO ${tables.own} VALUES (:id, ${STILL}, :since${', ?'.repeat(columns.length)})`,
        named,
        ...columns,
      );
    }
    sql.run(
      `UPDATE ${table} SET until = :since
       WHERE ${holder} = :id AND until = ${STILL} AND ${METERED} AND ${item} NOT IN (SELECT value FROM json_each(:items))`,
      named,
    );
    if (items.length > 0) {
      // Not `METERED`: a function in an insert makes SQLite journal each page that it touches, at three times the cost.
      sql.meter.spend(items.length);
      sql.run(`INSERT OR IGNORE INTO ${table} SELECT :id, ${STILL}, value, :since FROM json_each(:items)`, named);
    }
  }
}
