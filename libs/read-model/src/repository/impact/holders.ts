import { AssignmentStatus } from '#catalog';
import { CURRENT, IS_OPEN, meteredIn, STATUS } from '../../access/in-force.js';
import type { Sql } from '../../sql.js';
import type { Difference } from './difference.js';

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
type HeldRole = [roleId: number, from: string | null, until: string | null];

/** `held` is a list of `HeldRole`, as JSON. */
type Holder = [userId: number, username: string, level: number, status: number, held: string];

/** A time in which someone's roles stay the same. */
interface Period {
  from: string | null;
  until: string | null;
  roleIds: number[];
}

/** Whoever has or is to get one of these roles, or a role with one of these duties, with all their open assignments. */
export const holdersOf = (sql: Sql, roleIds: number[], dutyIds: number[], now: string): Holder[] =>
  sql.rows<Holder>(HOLDERS, { now, roleIds: JSON.stringify(roleIds), dutyIds: JSON.stringify(dutyIds) });

/** All the time from now on, cut wherever an assignment that bears on the difference begins or ends. */
export function* periodsOf(json: string, difference: Difference): Generator<Period> {
  const held = (JSON.parse(json) as HeldRole[]).filter(([roleId]) => difference.dependsOn(roleId));
  const inForce = new Set(held.filter(([, from]) => from === null));
  const edges = held
    .flatMap((one) => [one[1], one[2]].flatMap((time) => (time === null ? [] : { time, one })))
    .sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time));
  const roleIds = (): number[] => [...inForce].map(([roleId]) => roleId).sort((a, b) => a - b);

  let from: string | null = null;
  for (const { time, one } of edges) {
    if (time !== from) yield { from, until: time, roleIds: roleIds() };
    from = time;
    // An assignment that is in force at one of its edges ends there.
    if (!inForce.delete(one)) inForce.add(one);
  }
  yield { from, until: null, roleIds: roleIds() };
}
