import { addedDutyIds, addedReferences, distinctFaults, holderTypesOf, isDefinition, KINDS } from '../core.js';
import { memoized, misfitOf, movesAt, nameKey, perType, Refusal, sameLimits, StageAfter, STAGES } from '../core.js';
import type { AnyVersion, Catalog, Move, NextVersion, ObjectType, Reference, RefusalCode, Stage } from '../core.js';
import type { Version } from '../core.js';

const NAME_HELD: Record<Stage, RefusalCode> = {
  working: 'nameHeldByWorking',
  committed: 'nameHeldByCommitted',
  deployed: 'nameHeldByDeployed',
};

/**
 * The rules on names, levels, references and conflicting duties that these moves would break at a stage.
 * They are judged as made at once, so two objects may swap names, and a duty may go with the role that holds it.
 */
export function* stageFaults(catalog: Catalog, stage: Stage, moves: Move[]): Generator<Refusal, void> {
  const after = new StageAfter(catalog, stage, moves);
  yield* nameFaults(catalog, after, moves);
  yield* contentFaults(after, moves);
}

/** The same for some of the moves, but for names. */
export function* contentFaults(after: StageAfter, moves: Move[]): Generator<Refusal, void> {
  for (const move of moves) yield* referenceFaults(after, move);
  for (const move of moves) yield* holderFaults(after, move);
  yield* conflictFaults(after, moves);
}

/** The first faults of giving objects their next versions at some stages, the last stage's first. */
export function brokenRules(catalog: Catalog, changes: Partial<Record<Stage, NextVersion[]>>): Refusal[] {
  return distinctFaults(STAGES.toReversed(), (stage) =>
    stageFaults(catalog, stage, movesAt(stage, changes[stage] ?? [])),
  );
}

function* nameFaults(catalog: Catalog, after: StageAfter, moves: Move[]): Generator<Refusal> {
  const claimed = perType(() => new Map<string, number>());
  for (const { type, id, to } of moves) {
    if (!to) continue;
    const key = nameKey(to.name);
    const holder = catalog.named(type, after.stage, to.name);
    const otherId = holder && after.movedTo(holder) === undefined ? holder.id : claimed[type].get(key);
    claimed[type].set(key, id);
    if (otherId !== undefined) yield new Refusal(NAME_HELD[after.stage], [to.name, otherId]).about(type);
  }
}

function referenceFaults(after: StageAfter, { type, from, to }: Move): Refusal[] {
  if (!to) return [];
  // What fitted before still does, unless the limits moved. A definition that moves too checks its own holders.
  const fitted = from && sameLimits(type, from, to) ? from : null;
  return addedReferences(type, fitted, to).flatMap((reference) => referenceFault(after, reference, type, to) ?? []);
}

function referenceFault(
  after: StageAfter,
  reference: Reference,
  holderType: ObjectType,
  holder: AnyVersion,
): Refusal | undefined {
  const version = after.versionOf(reference);
  if (version) return misfitOf(reference.type, version, holderType, holder);

  const { type, id } = reference;
  const definition = after.definition(reference);
  const name = definition?.name ?? '';
  return after.movedTo(reference) === undefined && definition?.working
    ? new Refusal('referenceMissing', [holder.name, name, id]).about(type)
    : new Refusal(KINDS[type].gone, [name, id]);
}

function holderFaults(after: StageAfter, { type, id, from, to }: Move): Refusal[] {
  if (!isDefinition(type) || !from || (to && sameLimits(type, from, to))) return [];

  for (const [holderType, inUse] of holderTypesOf(type)) {
    for (const holder of after.holdersOf({ type, id }, holderType)) {
      const fault = to ? misfitOf(type, to, holderType, holder) : new Refusal(inUse, [from.name, holder.name]);
      if (fault) return [fault];
    }
  }
  return [];
}

/** A template cannot hold two duties that conflict. It comes to that by gaining one, or by one gaining the conflict. */
function* conflictFaults(after: StageAfter, moves: Move[]): Generator<Refusal> {
  const rivalsOf = memoized((id: number) => {
    const naming = [...after.holdersOf({ type: 'duty', id }, 'duty')].map((duty) => duty.id);
    return [...(after.versionOf({ type: 'duty', id })?.conflictsWith ?? []), ...naming];
  });

  for (const move of moves) {
    const { type, id, to } = move;
    const added = addedDutyIds(move);
    if (type === 'roleTemplate') {
      for (const dutyId of added) yield* heldTogether(after, to as Version, dutyId, rivalsOf(dutyId));
    } else if (added.includes(id)) {
      yield new Refusal('conflictsWithItself', [to!.name]);
    } else if (added.length > 0) {
      for (const template of after.holdersOf({ type, id }, 'roleTemplate'))
        yield* heldTogether(after, template, id, added);
    }
  }
}

function heldTogether(after: StageAfter, template: Version, dutyId: number, rivals: number[]): Refusal[] {
  if (rivals.length === 0) return [];
  const held = new Set(template.dutyIds);
  const rival = rivals.find((id) => id !== dutyId && held.has(id));
  if (rival === undefined) return [];

  const names = [Math.min(dutyId, rival), Math.max(dutyId, rival)].map(
    (id) => after.versionOf({ type: 'duty', id })?.name ?? id,
  );
  return [new Refusal('dutiesConflict', [template.name, ...names])];
}
