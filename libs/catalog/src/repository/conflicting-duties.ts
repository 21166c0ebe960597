import { Refusal } from '../refusal.js';
import { addedTo, type DutyVersion, type Version } from '../version.js';
import type { Move, StageAfter } from './stage-after.js';

/** A template cannot hold two duties that conflict. It comes to that by gaining one, or by one gaining the conflict. */
export function* conflictFaults(after: StageAfter, moves: Move[]): Generator<Refusal> {
  const known = new Map<number, number[]>();
  const rivalsOf = (id: number): number[] => {
    if (!known.has(id)) {
      const naming = [...after.holdersOf({ type: 'duty', id }, 'duty')].map((duty) => duty.id);
      known.set(id, [...(after.versionOf({ type: 'duty', id })?.conflictsWith ?? []), ...naming]);
    }
    return known.get(id)!;
  };

  for (const { type, id, from, to } of moves) {
    if (to && type === 'roleTemplate') {
      const template = to as Version;
      for (const dutyId of addedTo((from as Version | null)?.dutyIds, template.dutyIds)) {
        if (rivalsOf(dutyId).length > 0) yield* heldTogether(after, template, dutyId, rivalsOf(dutyId));
      }
    } else if (to && type === 'duty') {
      const rivals = addedTo((from as DutyVersion | null)?.conflictsWith, (to as DutyVersion).conflictsWith);
      if (rivals.includes(id)) yield new Refusal('conflictsWithItself', [to.name]);
      else if (rivals.length > 0) {
        for (const template of after.holdersOf({ type, id }, 'roleTemplate'))
          yield* heldTogether(after, template, id, rivals);
      }
    }
  }
}

function heldTogether(after: StageAfter, template: Version, dutyId: number, rivals: number[]): Refusal[] {
  const held = new Set(template.dutyIds);
  const rival = rivals.find((id) => id !== dutyId && held.has(id));
  if (rival === undefined) return [];

  const names = [Math.min(dutyId, rival), Math.max(dutyId, rival)].map(
    (id) => after.versionOf({ type: 'duty', id })?.name ?? id,
  );
  return [new Refusal('dutiesConflict', [template.name, ...names])];
}
