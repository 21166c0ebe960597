import { isDeepStrictEqual } from 'node:util';
import { asException, hasUsers, newViolations, Segregation, UserStatus } from '#catalog';
import type { Move, Violation as Found } from '#catalog';
import { MAX_IN_IMPACT, type Impact, type UserImpact, type Violation } from '#contract';
import type { StoredCatalog } from '../../stored-catalog.js';
import { Difference } from './difference.js';
import { holdersOf, periodsOf } from './holders.js';

const AWAITED: Record<number, UserImpact['awaits']> = {
  [UserStatus.Active]: null,
  [UserStatus.OnLeave]: 'return',
  [UserStatus.Inactive]: 'activation',
};

/** What deploying these moves would do to people, now or later, net of their other roles. */
export function impactOf(catalog: StoredCatalog, moves: Move[], now: string): Impact {
  return { ...changesToUsers(catalog, moves, now), ...violationsAdded(catalog, moves, now) };
}

function changesToUsers(
  catalog: StoredCatalog,
  moves: Move[],
  now: string,
): Omit<Impact, 'newViolations' | 'violations'> {
  const impact = { usersGaining: 0, usersLosing: 0, usersAffected: 0, users: [] as UserImpact[] };
  if (!hasUsers(catalog)) return impact;

  const difference = new Difference(catalog, moves);
  const holders = holdersOf(catalog.sql, [...difference.roleIds], [...difference.dutyIds], now);
  // Many people have the same assignments.
  const known = new Map<string, [gains: boolean, loses: boolean]>();
  for (const [userId, username, level, status, held] of holders) {
    if (!known.has(level + held)) known.set(level + held, directionsEver(difference, held, level));
    const [gains, loses] = known.get(level + held)!;
    impact.usersGaining += Number(gains);
    impact.usersLosing += Number(loses);
    if (!(gains || loses) || impact.usersAffected++ >= MAX_IN_IMPACT) continue;

    for (const { from, until, roleIds } of periodsOf(held, difference)) {
      // One too many, since only the next shows where the last one ends.
      if (impact.users.length > MAX_IN_IMPACT) break;
      if (!difference.directionsFor(roleIds, level).includes(true)) continue;
      const when = { from, until, awaits: AWAITED[status]! };
      addOrExtend(impact.users, { userId, username, ...when, ...difference.listedFor(roleIds, level) });
    }
  }
  return { ...impact, users: impact.users.slice(0, MAX_IN_IMPACT) };
}

function directionsEver(difference: Difference, held: string, level: number): [gains: boolean, loses: boolean] {
  const all = Array.from(periodsOf(held, difference), ({ roleIds }) => difference.directionsFor(roleIds, level));
  return [all.some(([gains]) => gains), all.some(([, loses]) => loses)];
}

/** A period that takes over from another with the same difference is no item of its own. */
function addOrExtend(items: UserImpact[], next: UserImpact): void {
  const last = items.at(-1);
  const goesOn = last?.until === next.from && isDeepStrictEqual({ ...last, from: next.from, until: next.until }, next);
  if (goesOn) last.until = next.until;
  else items.push(next);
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
