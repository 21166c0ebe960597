import type { Catalog, ObjectId, Stage, Versioned } from '../catalog.js';
import { distinctFaults } from '../faults.js';
import { definitionKind, isDefinition, perType, referencesOf, refersTo, sameLimits, type Reference } from '../kinds.js';
import { nameKey } from '../names.js';
import { Refusal, type RefusalCode } from '../refusal.js';
import type { AnyVersion, Version } from '../version.js';

const NAME_HELD: Record<Stage, RefusalCode> = {
  working: 'nameHeldByWorking',
  committed: 'nameHeldByCommitted',
  deployed: 'nameHeldByDeployed',
};

/** One object's step from one version to another, at some stage. */
export interface Move extends ObjectId {
  from: AnyVersion | null;
  to: AnyVersion | null;
}

export const moveTo = (object: Versioned, stage: Stage, to: AnyVersion | null): Move => ({
  type: object.type,
  id: object.id,
  from: object[stage],
  to,
});

/**
 * The rules on names, levels and references that these moves would break at a stage.
 * They are judged as made at once, so two objects may swap names, and a duty may go with the role that holds it.
 */
export function* stageFaults(catalog: Catalog, stage: Stage, moves: Move[]): Generator<Refusal, void> {
  const after = new StageAfter(catalog, stage, moves);
  for (const move of moves) yield* after.nameFaults(move);
  for (const move of moves) yield* after.referenceFaults(move);
  for (const move of moves) yield* after.holderFaults(move);
}

export function faultsAtStages(catalog: Catalog, stages: Stage[], movesAt: (stage: Stage) => Move[]): Refusal[] {
  function* all(): Generator<Refusal> {
    for (const stage of stages) yield* stageFaults(catalog, stage, movesAt(stage));
  }
  return distinctFaults(all());
}

export function assertStageHolds(catalog: Catalog, stage: Stage, moves: Move[]): void {
  const [first, ...others] = distinctFaults(stageFaults(catalog, stage, moves));
  if (first) throw Object.assign(first, { causes: others });
}

class StageAfter {
  private readonly moved = perType(() => new Map<number, AnyVersion | null>());
  private readonly claimedNames = perType(() => new Map<string, number>());
  private readonly definitions = perType(() => new Map<number, Versioned | undefined>());

  constructor(
    private readonly catalog: Catalog,
    private readonly stage: Stage,
    moves: Move[],
  ) {
    for (const { type, id, to } of moves) this.moved[type].set(id, to);
  }

  nameFaults({ type, id, to }: Move): Refusal[] {
    if (!to) return [];
    const key = nameKey(to.name);
    const holder = this.catalog.named(type, this.stage, to.name);
    const otherId = holder && !this.moved[type].has(holder.id) ? holder.id : this.claimedNames[type].get(key);
    this.claimedNames[type].set(key, id);
    return otherId === undefined ? [] : [new Refusal(NAME_HELD[this.stage], [to.name, otherId]).about(type)];
  }

  referenceFaults({ type, from, to }: Move): Refusal[] {
    const references = referencesOf(type, to);
    if (references.length === 0) return [];

    // What fitted before still does, unless the limits moved. A definition that moves too checks its own holders.
    const fitted = from && sameLimits(type, from, to!) ? referencesOf(type, from) : [];
    const isChecked = new Set(fitted.map(({ type, id }) => `${type} ${id}`));
    return references.flatMap((reference) =>
      isChecked.has(`${reference.type} ${reference.id}`) ? [] : (this.referenceFault(reference, to as Version) ?? []),
    );
  }

  holderFaults({ type, id, from, to }: Move): Refusal[] {
    if (!isDefinition(type) || !from || (to && sameLimits(type, from, to))) return [];

    const kind = definitionKind(type);
    for (const holderId of this.catalog.holderIds({ type, id })) {
      // A template that moves is not read: it may hold a thousand duties that all move with it.
      const moved = this.moved.roleTemplate.get(holderId) as Version | null | undefined;
      const template = moved === undefined ? this.catalog.object('roleTemplate', holderId)![this.stage] : moved;
      if (!template || !refersTo(template, { type, id })) continue;

      const fault = to ? kind.misfit?.(to, template) : new Refusal(kind.inUse, [from.name, template.name]);
      if (fault) return [fault];
    }
    return [];
  }

  private referenceFault({ type, id }: Reference, template: Version): Refusal | undefined {
    const [kind, known, moved] = [definitionKind(type), this.definitions[type], this.moved[type].get(id)];
    if (moved) return kind.misfit?.(moved, template);

    if (!known.has(id)) known.set(id, this.catalog.object(type, id));
    const definition = known.get(id);
    const version = moved === undefined && definition?.[this.stage];
    if (version) return kind.misfit?.(version, template);

    const name = definition?.name ?? '';
    return moved === undefined && definition?.working
      ? new Refusal('referenceMissing', [template.name, name, id]).about(type)
      : new Refusal(kind.gone, [name, id]);
  }
}
