import { isDeepStrictEqual } from 'node:util';
import { asException, hasUsers, newViolations, Segregation, UserStatus, type Move } from '#catalog';
import type { Violation as Found } from '#catalog';
import { MAX_IN_IMPACT, type Impact, type UserImpact, type Violation } from '#contract';
import type { HeldRole } from '../../access/stored-people.js';
import type { StoredCatalog } from '../../projection/stored-catalog.js';
import { Difference } from './difference.js';

const AWAITED: Record<number, UserImpact['awaits']> = {
  [UserStatus.Active]: null,
  [UserStatus.OnLeave]: 'return',
  [UserStatus.Inactive]: 'activation',
};

/** What deploying these moves would do to people, now or later, net of their other roles. */
export function impactOf(catalog: StoredCatalog, moves: Move[], now: string): Impact {
  const impact: Impact = {
    usersGaining: 0,
    usersLosing: 0,
    usersAffected: 0,
    users: [],
    newViolations: 0,
    violations: [],
  };
  if (!hasUsers(catalog)) return impact;
  addUsers(impact, catalog, moves, now);

  const segregation = new Segregation(catalog, moves);
  for (const found of newViolations(catalog, segregation, now)) {
    catalog.sql.meter.spend(1);
    if (impact.newViolations++ < MAX_IN_IMPACT) impact.violations.push(described(catalog, segregation, found, now));
  }
  return impact;
}

function addUsers(impact: Impact, catalog: StoredCatalog, moves: Move[], now: string): void {
  const difference = new Difference(catalog, moves);
  const holders = catalog.people.holdersOf([...difference.roleIds], [...difference.dutyIds], now);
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
  impact.users.splice(MAX_IN_IMPACT);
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

/** A time in which someone's roles stay the same. */
interface Period {
  from: string | null;
  until: string | null;
  roleIds: number[];
}

/** All the time from now on, cut wherever an assignment that bears on the difference begins or ends. */
function* periodsOf(json: string, difference: Difference): Generator<Period> {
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
