import { memoized, Refusal, StageAfter, type AccessCatalog, type Assignment, type DutyVersion } from '../core.js';
import type { HeldDuty, Move, RefusalCode, Violation } from '../core.js';
import { overlap, remainderOf } from './periods.js';

// A violation is two duties that conflict, through two open assignments of one user that are held together, in force or
// not. The rules find them here, also for what is yet to be deployed, and the read model lists them in SQL.

export const HELD_TOGETHER_SQL = 'b.id != a.id AND min(a.ends, b.ends) > max(a.starts, b.starts, :now)';

const areHeldTogether = (a: Assignment, b: Assignment, now: string): boolean =>
  b.id !== a.id && overlap(remainderOf(a, now), remainderOf(b, now));

/** For each duty, the duties that it conflicts with. */
type Rivals = Map<number, Set<number>>;

/** Which duties must be kept apart, as deployed or once some moves are. */
export class Segregation {
  readonly deployed: StageAfter;
  private readonly movedRivals: Rivals = new Map();
  /** Those of a role's duties that conflict with any, each with its rivals. */
  readonly conflictingDutiesOf = memoized((roleId: number) => this.lookUp(roleId));

  constructor(
    readonly catalog: AccessCatalog,
    readonly moves: Move[] = [],
  ) {
    this.deployed = new StageAfter(catalog, 'deployed', moves);
    for (const { id, to } of moves.filter(({ type }) => type === 'duty')) {
      for (const rival of (to as DutyVersion | null)?.conflictsWith ?? []) addBothWays(this.movedRivals, id, rival);
    }
  }

  areInConflict(roleId: number, otherRoleId: number): boolean {
    const conflicting = this.conflictingDutiesOf(otherRoleId);
    return [...this.conflictingDutiesOf(roleId).values()].some((rivals) =>
      [...rivals].some((rival) => conflicting.has(rival)),
    );
  }

  /** The violations that each of `some` has with `all`, which are one user's open assignments. Its own side is first. */
  *violations(some: Assignment[], all: Assignment[], now: string): Generator<Violation> {
    const withConflicts = some.filter(({ roleId }) => this.conflictingDutiesOf(roleId).size > 0);
    const holders = new Map<number, Assignment[]>();
    for (const other of withConflicts.length > 0 ? all : []) {
      for (const dutyId of this.conflictingDutiesOf(other.roleId).keys()) {
        if (!holders.has(dutyId)) holders.set(dutyId, []);
        holders.get(dutyId)!.push(other);
      }
    }

    for (const one of withConflicts) {
      for (const [dutyId, rivals] of this.conflictingDutiesOf(one.roleId)) {
        for (const rival of rivals) {
          for (const other of holders.get(rival) ?? []) {
            if (!areHeldTogether(one, other, now)) continue;
            yield { userId: one.userId, sides: [heldDuty(one, dutyId), heldDuty(other, rival)] };
          }
        }
      }
    }
  }

  namesOf({ dutyId, roleId }: HeldDuty): [duty: string, role: string] {
    const nameOf = (type: 'duty' | 'roleTemplate', id: number): string =>
      this.deployed.versionOf({ type, id })?.name ?? '';
    return [nameOf('duty', dutyId), nameOf('roleTemplate', roleId)];
  }

  refusal(code: RefusalCode, { userId, sides }: Violation): Refusal {
    return new Refusal(code, [userId, ...sides.flatMap((side) => this.namesOf(side))]);
  }

  private lookUp(roleId: number): Rivals {
    const dutyIds = this.deployed.versionOf({ type: 'roleTemplate', id: roleId })?.dutyIds ?? [];
    const unmoved: Rivals = new Map();
    for (const [id, rival] of this.catalog.deployedConflicts(dutyIds)) {
      if (this.deployed.movedTo({ type: 'duty', id }) === undefined) addBothWays(unmoved, id, rival);
    }

    const conflicting = dutyIds.filter((id) => unmoved.has(id) || this.movedRivals.has(id));
    return new Map(
      conflicting.map((id) => [id, new Set([...(unmoved.get(id) ?? []), ...(this.movedRivals.get(id) ?? [])])]),
    );
  }
}

const heldDuty = ({ id, roleId }: Assignment, dutyId: number): HeldDuty => ({ userAssignmentId: id, roleId, dutyId });

function addBothWays(rivals: Rivals, a: number, b: number): void {
  rivals.set(a, (rivals.get(a) ?? new Set<number>()).add(b));
  rivals.set(b, (rivals.get(b) ?? new Set<number>()).add(a));
}
