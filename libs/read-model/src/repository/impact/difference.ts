import { addedTo, IN_FORCE_FIELDS, memoized, sameValue, StageAfter, valueOf, whyRoleGrantsNothing } from '#catalog';
import type { DutyVersion, Move, Version } from '#catalog';
import { MAX_IN_IMPACT, type UserImpact } from '#contract';
import type { StoredCatalog } from '../../projection/stored-catalog.js';

const ROLES_PER_STEP = 100;

type GainsAndLosses = Omit<UserImpact, 'userId' | 'username' | 'from' | 'until' | 'awaits'>;

/** What one set of roles holds on one side of the change. */
interface Side {
  granting: Granting;
  duties: Set<number>;
}

/** What some moves would add to, and take from, someone who has certain roles. */
export class Difference {
  /** Those that the moves change in what they grant. */
  readonly roleIds: Set<number>;
  readonly dutyIds: Set<number>;
  /** A role that has nothing of what is at stake neither brings a difference nor hides one. */
  readonly dependsOn = memoized((roleId: number) => this.roleIds.has(roleId) || this.hasAnyAtStake(roleId));

  private readonly grantings: Granting[];
  private readonly atStake: { dutyIds: Set<number>; permissions: Set<string> };
  /** Many people have the same roles. */
  private readonly known = new Map<string, [gains: boolean, loses: boolean]>();

  constructor(
    private readonly catalog: StoredCatalog,
    moves: Move[],
  ) {
    const roles = movesIn(moves, 'roleTemplate', [...IN_FORCE_FIELDS, 'dutyIds']);
    this.roleIds = new Set(roles.map(({ id }) => id));
    this.dutyIds = new Set(movesIn(moves, 'duty', ['permissions']).map(({ id }) => id));
    this.grantings = [new Granting(catalog, []), new Granting(catalog, moves)];

    const dutyIds = new Set([...this.dutyIds, ...roles.flatMap(dutiesMovedBy)]);
    const permissions = new Set(this.grantings.flatMap((granting) => [...granting.permissionsOf(dutyIds)]));
    this.atStake = { dutyIds, permissions };
  }

  directionsFor(roleIds: number[], level: number): [gains: boolean, loses: boolean] {
    this.catalog.sql.meter.spend((1 + roleIds.length) / ROLES_PER_STEP);
    const key = `${level} ${roleIds.join()}`;
    if (!this.known.has(key)) {
      const [from, to] = this.sidesOf(roleIds, level);
      this.known.set(key, [this.hasMore(to, from), this.hasMore(from, to)]);
    }
    return this.known.get(key)!;
  }

  listedFor(roleIds: number[], level: number): GainsAndLosses {
    const [from, to] = this.sidesOf(roleIds, level);
    const [gained, lost] = [dutiesBeyond(to, from), dutiesBeyond(from, to)];
    const [granted, revoked] = [this.permissionsBeyond(to, from), this.permissionsBeyond(from, to)];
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

  private hasAnyAtStake(roleId: number): boolean {
    const [{ granting, duties }] = this.sidesOf([roleId], Infinity);
    return (
      [...duties].some((id) => this.atStake.dutyIds.has(id)) ||
      [...granting.permissionsOf(duties)].some((permission) => this.atStake.permissions.has(permission))
    );
  }

  private sidesOf(roleIds: number[], level: number): [before: Side, after: Side] {
    return this.grantings.map((granting) => ({ granting, duties: granting.dutiesOf(roleIds, level) })) as [Side, Side];
  }

  private hasMore(side: Side, other: Side): boolean {
    return dutiesBeyond(side, other).length > 0 || this.permissionsBeyond(side, other).length > 0;
  }

  /** Only a duty that the other side lacks, or whose permissions change, can bring one. */
  private permissionsBeyond(side: Side, other: Side): string[] {
    const candidates = side.granting.permissionsOf(
      [...side.duties].filter((id) => this.dutyIds.has(id) || !other.duties.has(id)),
    );
    if (candidates.size === 0) return [];
    const others = other.granting.permissionsOf(other.duties);
    return [...candidates].filter((permission) => !others.has(permission));
  }
}

const differsIn = ({ from, to }: Move, fields: string[]): boolean =>
  !from || !to || fields.some((field) => !sameValue(valueOf(from, field), valueOf(to, field)));

const movesIn = (moves: Move[], type: Move['type'], fields: string[]): Move[] =>
  moves.filter((move) => move.type === type && differsIn(move, fields));

/** Those that a role gains or loses. If it may come into force or go out of it, that is all of them. */
function dutiesMovedBy(move: Move): number[] {
  const [from = [], to = []] = [move.from, move.to].map((role) => (role as Version | null)?.dutyIds);
  return differsIn(move, IN_FORCE_FIELDS) ? [...from, ...to] : [...addedTo(from, to), ...addedTo(to, from)];
}

const dutiesBeyond = (side: Side, other: Side): number[] => [...side.duties].filter((id) => !other.duties.has(id));

const firstDuties = (ids: number[], { granting }: Side): UserImpact['gainedDuties'] =>
  ids
    .sort((a, b) => a - b)
    .slice(0, MAX_IN_IMPACT)
    .map((dutyId) => ({ dutyId, name: granting.dutyName(dutyId) }));

const ITEMS_PER_STEP = 100;

/** What roles grant, as deployed or once some moves are. */
class Granting {
  private readonly stage: StageAfter;
  private readonly role = memoized((id: number) => this.stage.versionOf({ type: 'roleTemplate', id }));

  constructor(
    private readonly catalog: StoredCatalog,
    moves: Move[],
  ) {
    this.stage = new StageAfter(catalog, 'deployed', moves);
  }

  dutiesOf(roleIds: number[], userLevel: number): Set<number> {
    const roles = roleIds.flatMap((id) => this.role(id) ?? []);
    const inForce = roles.filter((role) => whyRoleGrantsNothing(role, userLevel) === null);
    return this.setOf(inForce.map(({ dutyIds }) => dutyIds));
  }

  permissionsOf(dutyIds: Iterable<number>): Set<string> {
    return this.setOf([...dutyIds].map((id) => this.duty(id)?.permissions ?? []));
  }

  dutyName(id: number): string {
    return this.duty(id)?.name ?? '';
  }

  /** A dry run with conflicts may leave a role with a duty that is gone. */
  private duty(id: number): DutyVersion | null {
    return this.stage.versionOf({ type: 'duty', id });
  }

  private setOf<Item>(lists: Item[][]): Set<Item> {
    const all = new Set<Item>();
    for (const list of lists) {
      this.catalog.sql.meter.spend(list.length / ITEMS_PER_STEP);
      for (const item of list) all.add(item);
    }
    return all;
  }
}
