import type { Catalog } from '../catalog.js';
import { distinctFaults } from '../faults.js';
import type { Refusal } from '../refusal.js';
import type { Move } from '../repository/stage-after.js';
import { addedTo, type DutyVersion, type Version } from '../version.js';
import { hasUsers } from './lookups.js';
import type { Violation } from './people.js';
import { Segregation } from './segregation.js';

/** The violations that the moves of `after` would add, in order of user. The lower duty id is each one's first side. */
export function* newViolations(after: Segregation, now: string): Generator<Violation> {
  const { catalog } = after;
  if (!hasUsers(catalog)) return;
  const before = new Segregation(catalog);
  const existed = ({ sides: [one, other] }: Violation): boolean =>
    !!before.contestedIn(one.roleId).get(one.dutyId)?.has(other.dutyId) &&
    before.contestedIn(other.roleId).has(other.dutyId);

  const assigned = catalog.people.assignedAmong([...new Set(rolesThatGain(after))], now);
  const contested = assigned.filter((roleId) => after.contestedIn(roleId).size > 0);
  for (const userId of catalog.people.userIdsAssignedTo(contested, now)) {
    const open = catalog.people.openAssignmentsOf(userId, now);
    for (const violation of after.violations(open, open, now)) {
      if (violation.sides[0].dutyId < violation.sides[1].dutyId && !existed(violation)) yield violation;
    }
  }
}

export function violationFaults(catalog: Catalog, moves: Move[], now: string): Refusal[] {
  const after = new Segregation(catalog, moves);
  function* faults(): Generator<Refusal> {
    for (const violation of newViolations(after, now)) yield after.refusal('newViolation', violation);
  }
  return distinctFaults(faults());
}

/** A new violation needs a role that gains a duty, or one whose duty gains a conflict. */
function* rolesThatGain({ deployed, moves }: Segregation): Generator<number> {
  for (const { type, id, from, to } of moves) {
    if (to && type === 'roleTemplate') {
      if (addedTo((from as Version | null)?.dutyIds, (to as Version).dutyIds).length > 0) yield id;
    } else if (to && type === 'duty') {
      if (addedTo((from as DutyVersion | null)?.conflictsWith, (to as DutyVersion).conflictsWith).length === 0)
        continue;
      for (const role of deployed.holdersOf({ type, id }, 'roleTemplate')) yield role.id;
    }
  }
}
