import { asObjectEvent, stagedVersion, type DutyVersion, type PlacedEvent, type Version } from '#catalog';
import type { SqlValue } from '#rambase';
import { METERED, type Sql } from '../sql.js';
import { STILL } from './schema.js';

/** A list in a version: its table, the column for the holder, and that for what is held. */
type Held = [table: string, holder: string, item: string];

type Row = Record<'id' | 'since', number>;

const ROLE_DUTIES: Held = ['role_duties', 'role_id', 'duty_id'];
const PERMISSIONS: Held = ['duty_permissions', 'duty_id', 'permission'];
const CONFLICTS: Held = ['duty_conflicts', 'duty_id', 'rival_id'];

const conflictsBy = (column: string): string => `SELECT duty_id, rival_id FROM duty_conflicts
  WHERE ${column} IN (SELECT value FROM json_each(?1)) AND until = ${STILL} AND ${METERED}`;

const CONFLICTS_OF = `${conflictsBy('duty_id')} UNION ${conflictsBy('rival_id')}`;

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

    const row = { id: about.id, since: event.sequence };
    if (about.type === 'roleTemplate') {
      const role = stagedVersion(about) as Version | null;
      this.succeed('deployed_roles', row, role && [role.name, role.requiredUserLevel, role.type]);
      this.succeedList(ROLE_DUTIES, row, role?.dutyIds);
    } else if (about.type === 'duty') {
      const duty = stagedVersion(about) as DutyVersion | null;
      this.succeed('deployed_duties', row, duty && [duty.name]);
      this.succeedList(PERMISSIONS, row, duty?.permissions);
      this.succeedList(CONFLICTS, row, duty?.conflictsWith);
    }
  }

  conflictsOf(dutyIds: number[]): [naming: number, named: number][] {
    return this.sql.rows(CONFLICTS_OF, JSON.stringify(dutyIds));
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

  /** `columns` is `null` for a deletion. */
  private succeed(table: string, row: Row, columns: SqlValue[] | null): void {
    this.sql.run(`UPDATE ${table} SET until = :since WHERE id = :id AND until = ${STILL}`, row);
    if (!columns) return;
    this.sql.run(`INSERT INTO ${table} VALUES (:id, ${STILL}, :since${', ?'.repeat(columns.length)})`, row, ...columns);
  }

  /** What it still holds keeps its row. */
  private succeedList([table, holder, item]: Held, row: Row, items: SqlValue[] = []): void {
    const { sql } = this;
    const named = { ...row, items: JSON.stringify(items) };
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
