import type { PlacedEvent } from '#catalog';
import { isoNow } from '#runtime';
import { STILL } from './access-schema.js';
import type { Sql } from './sql.js';

// Each event bears what its writer's clock read, and clocks go wrong. A company's own time follows those readings, but
// never goes back: a change from a clock that is behind is dated just after the latest. The one exception is for
// readings that are in doubt, which would otherwise hold the company in the future. See docs/clocks.md.

export const MOMENTS_SCHEMA = `
  -- The company's time from the event \`since\` on. \`is_held\` where that event's own clock was behind.
  CREATE TABLE moments (time TEXT PRIMARY KEY, since INTEGER NOT NULL, is_held INTEGER NOT NULL) WITHOUT ROWID;
  -- The days on which something was written, by any clock.
  CREATE TABLE writing_days (day TEXT PRIMARY KEY) WITHOUT ROWID`;

/** How far ahead of a clock the log is believed, for each day on which it was written there. */
const DAYS_BELIEVED = 3;

/**
 * The first of the moments that a clock at `:now` takes for a leap of another clock, or '~'. It must lie far beyond
 * the moment before it too, or a clock that is behind would put a company's ordinary days in doubt. A clock that is before
 * every moment is more likely to have been reset, until it has written on more days than they were.
 */
const DOUBTED_FROM = `coalesce((
  SELECT leap FROM (
    SELECT leap, (SELECT count(*) FROM writing_days WHERE day >= date(leap)) AS days FROM (
      SELECT min(time) AS leap FROM moments WHERE time > strftime('%FT%H:%M:%fZ', :now, '+${DAYS_BELIEVED} days')))
  WHERE julianday(leap) - julianday(max(:now, coalesce((SELECT max(time) FROM moments WHERE time < leap), ''))) > ${DAYS_BELIEVED} * days
    AND ((SELECT min(time) FROM moments) <= :now OR (SELECT count(*) FROM writing_days WHERE day < date(:now)) > days)
), '~')`;

/** SQL: the company's time has passed the end of this assignment since it was last changed. The first two spare a search. */
export const hasExpiredByLog = (alias: string): string => `(${alias}.ends != '~'
  AND ${alias}.ends <= (SELECT max(time) FROM moments)
  AND EXISTS (SELECT 1 FROM moments AS m WHERE m.time >= ${alias}.ends AND m.time < ${DOUBTED_FROM} AND m.since > ${alias}.since))`;

const LATEST_BEFORE = 'SELECT time, is_held FROM moments WHERE time < ? ORDER BY time DESC';

type Moment = [time: string, isHeld: number];

const dayOf = (time: string): string => time.slice(0, 10);

/** A millisecond later, so that the answers as of the latest moment stay as they were. */
function timeAfter([latest, isHeld]: Moment = ['', 0], now: string): string {
  if (now >= latest) return now;
  return isHeld ? latest : new Date(Date.parse(latest) + 1).toISOString();
}

/** When each change was made, by the company's own time. */
export class Moments {
  constructor(private readonly sql: Sql) {}

  /** The time that a change would get from a clock that reads `now`. */
  companyTime(now: string): string {
    return timeAfter(this.judgedBy(now).latest, now);
  }

  /** Gives the event's time in the company. */
  record({ time: now, sequence }: PlacedEvent): string {
    const { latest, doubtedFrom } = this.judgedBy(now);
    // Nobody knows when those changes were made, only that it was before this one.
    const since = doubtedFrom === '~' ? sequence : this.forgetFrom(doubtedFrom);
    const time = timeAfter(latest, now);
    this.sql.run('INSERT OR IGNORE INTO moments VALUES (?, ?, ?)', time, since, Number(time !== now));
    if (!latest || dayOf(latest[0]) !== dayOf(now) || latest[1]) {
      this.sql.run('INSERT OR IGNORE INTO writing_days VALUES (?)', dayOf(now));
    }
    return time;
  }

  /** The position that the company was at. What is in doubt has at least happened by now. */
  positionAt(time: string, now = isoNow()): number {
    const sql = 'SELECT since - 1 FROM moments WHERE time > ? AND time < ? ORDER BY time';
    return this.sql.row<[number]>(sql, time, time < now ? '~' : this.judgedBy(now).doubtedFrom)?.[0] ?? STILL - 1;
  }

  private judgedBy(now: string): { latest: Moment | undefined; doubtedFrom: string } {
    const latest = this.sql.row<Moment>(LATEST_BEFORE, '~');
    if (!latest || latest[0] <= now) return { latest, doubtedFrom: '~' };
    const [doubtedFrom] = this.sql.row<[string]>(`SELECT ${DOUBTED_FROM}`, { now })!;
    return { latest: this.sql.row<Moment>(LATEST_BEFORE, doubtedFrom), doubtedFrom };
  }

  /** Gives the first event that they dated. */
  private forgetFrom(time: string): number {
    const [since] = this.sql.row<[number]>('SELECT since FROM moments WHERE time = ?', time)!;
    this.sql.run('DELETE FROM moments WHERE time >= ?', time);
    this.sql.run('DELETE FROM writing_days WHERE day >= ?', dayOf(time));
    return since;
  }
}
