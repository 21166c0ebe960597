import { asException, newViolations, sameValue, Segregation, valueOf } from '#catalog';
import type { Move, Violation as Found } from '#catalog';
import { MAX_IN_IMPACT, type Impact, type UserImpact, type Violation } from '#contract';
import { CURRENT, HAS_READY_HOLDER, IS_OPEN, meteredIn } from '../../access/in-force.js';
import type { StoredCatalog } from '../../stored-catalog.js';
import { Granting } from './granting.js';

const AFFECTED_USERS = `SELECT u.id, u.username, u.level, json_group_array(DISTINCT a.role_id ORDER BY a.role_id)
  FROM users AS u CROSS JOIN assignments AS a ON a.user_id = u.id
  WHERE ${CURRENT('u')} AND ${CURRENT('a')} AND ${meteredIn('a')} AND ${HAS_READY_HOLDER} AND u.id IN (
    SELECT user_id FROM assignments AS a WHERE ${CURRENT('a')} AND ${meteredIn('a')} AND ${IS_OPEN} AND role_id IN (
      SELECT value FROM json_each(:roleIds) UNION
      SELECT role_id FROM role_duties AS h
      WHERE ${CURRENT('h')} AND ${meteredIn('h')} AND duty_id IN (SELECT value FROM json_each(:dutyIds))))
  GROUP BY u.id ORDER BY u.id`;

/** What one set of roles holds on one side of the change. */
interface Side {
  granting: Granting;
  duties: Set<number>;
}

/** What deploying these moves now would do to people, net of their other roles. */
export function impactOf(catalog: StoredCatalog, moves: Move[], now: string): Impact {
  return { ...changesToUsers(catalog, moves, now), ...violationsAdded(catalog, moves, now) };
}

function changesToUsers(
  catalog: StoredCatalog,
  moves: Move[],
  now: string,
): Omit<Impact, 'newViolations' | 'violations'> {
  const roleIds = idsThatDiffer(moves, 'roleTemplate', ['type', 'requiredUserLevel', 'dutyIds']);
  const dutyIds = new Set(idsThatDiffer(moves, 'duty', ['permissions']));
  const named = { now, roleIds: JSON.stringify(roleIds), dutyIds: JSON.stringify([...dutyIds]) };
  const [before, after] = [new Granting(catalog, []), new Granting(catalog, moves)];

  const impact = { usersGaining: 0, usersLosing: 0, usersAffected: 0, users: [] as UserImpact[] };
  // Many people have the same roles.
  const known = new Map<string, [gains: boolean, loses: boolean]>();
  for (const [userId, username, level, held] of catalog.sql.rows<[number, string, number, string]>(
    AFFECTED_USERS,
    named,
  )) {
    const sides = (): Side[] =>
      [before, after].map((granting) => ({ granting, duties: granting.dutiesOf(JSON.parse(held) as number[], level) }));
    if (!known.has(level + held)) {
      const [from, to] = sides() as [Side, Side];
      known.set(level + held, [hasMore(to, from, dutyIds), hasMore(from, to, dutyIds)]);
    }

    const [gains, loses] = known.get(level + held)!;
    impact.usersGaining += Number(gains);
    impact.usersLosing += Number(loses);
    if ((gains || loses) && impact.usersAffected++ < MAX_IN_IMPACT) {
      impact.users.push({ userId, username, ...listed(...(sides() as [Side, Side]), dutyIds) });
    }
  }
  return impact;
}

function idsThatDiffer(moves: Move[], type: Move['type'], fields: string[]): number[] {
  const differs = ({ from, to }: Move): boolean =>
    !from || !to || fields.some((field) => !sameValue(valueOf(from, field), valueOf(to, field)));
  return moves.flatMap((move) => (move.type === type && differs(move) ? move.id : []));
}

const dutiesBeyond = (side: Side, other: Side): number[] => [...side.duties].filter((id) => !other.duties.has(id));

/** Only a duty that the other side lacks, or whose permissions change, can bring one. */
function permissionsBeyond(side: Side, other: Side, changing: Set<number>): string[] {
  const candidates = side.granting.permissionsOf(
    [...side.duties].filter((id) => changing.has(id) || !other.duties.has(id)),
  );
  if (candidates.size === 0) return [];
  const others = other.granting.permissionsOf(other.duties);
  return [...candidates].filter((permission) => !others.has(permission));
}

const hasMore = (side: Side, other: Side, changing: Set<number>): boolean =>
  dutiesBeyond(side, other).length > 0 || permissionsBeyond(side, other, changing).length > 0;

function listed(from: Side, to: Side, changing: Set<number>): Omit<UserImpact, 'userId' | 'username'> {
  const [gained, lost] = [dutiesBeyond(to, from), dutiesBeyond(from, to)];
  const [granted, revoked] = [permissionsBeyond(to, from, changing), permissionsBeyond(from, to, changing)];
  const firstDuties = (ids: number[], { granting }: Side): UserImpact['gainedDuties'] =>
    ids
      .sort((a, b) => a - b)
      .slice(0, MAX_IN_IMPACT)
      .map((dutyId) => ({ dutyId, name: granting.dutyName(dutyId) }));
  return {
    gainedDuties: firstDuties(gained, to),
    lostDuties: firstDuties(lost, from),
    gainedPermissions: granted.sort().slice(0, MAX_IN_IMPACT),
    lostPermissions: revoked.sort().slice(0, MAX_IN_IMPACT),
    gainedDutyCount: gained.length,
    lostDutyCount: lost.length,
    gainedPermissionCount: granted.length,
    lostPermissionCount: revoked.length,
  };
}

function violationsAdded(
  catalog: StoredCatalog,
  moves: Move[],
  now: string,
): Pick<Impact, 'newViolations' | 'violations'> {
  const [segregation, violations] = [new Segregation(catalog, moves), [] as Violation[]];
  let count = 0;
  for (const found of newViolations(segregation, now)) {
    catalog.sql.meter.spend(1);
    if (count++ < MAX_IN_IMPACT) violations.push(described(catalog, segregation, found, now));
  }
  return { newViolations: count, violations };
}

function described({ people }: StoredCatalog, segregation: Segregation, found: Found, now: string): Violation {
  const { userId, sides } = found;
  return {
    user: { userId, username: people.user(userId)!.username },
    duties: sides.map((side) => ({ dutyId: side.dutyId, name: segregation.namesOf(side)[0] })),
    roles: sides.map((side) => ({
      roleId: side.roleId,
      name: segregation.namesOf(side)[1],
      userAssignmentId: side.userAssignmentId,
    })),
    exceptionReason: people.exceptionReason(sides[0].userAssignmentId, asException(found), now) ?? null,
  };
}
