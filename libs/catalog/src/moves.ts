import type { ObjectId, Objects, Stage, Versioned } from './catalog.js';
import { idsIn, isDefinition, perType, refersTo, type Reference } from './kinds.js';
import { memoized } from './memoized.js';
import { addedTo, sameVersion, valueOf, type AnyVersion, type ObjectType, type Versions } from './version.js';

/** One object's step from one version to another, at some stage. */
export interface Move extends ObjectId {
  from: AnyVersion | null;
  to: AnyVersion | null;
}

/** An object as it is stored, and the version that a command gives it. */
export interface NextVersion {
  object: Versioned;
  version: AnyVersion | null;
}

/** Leaves out the objects that have their version at that stage already. */
export const movesAt = (stage: Stage, changes: NextVersion[]): Move[] =>
  changes
    .filter(({ object, version }) => !sameVersion(object[stage], version))
    .map(({ object, version }) => ({ type: object.type, id: object.id, from: object[stage], to: version }));

/** The duties that a move adds to a template, or to those that a duty conflicts with. */
export function addedDutyIds({ type, from, to }: Move): number[] {
  if (!to || type === 'module') return [];
  const field = type === 'duty' ? 'conflictsWith' : 'dutyIds';
  return addedTo(from ? idsIn(valueOf(from, field)) : [], idsIn(valueOf(to, field)));
}

/** One stage of a catalog, as it would be once some moves are made. */
export class StageAfter {
  private readonly moved = perType(() => new Map<number, AnyVersion | null>());
  private readonly definitions = perType((type) => memoized((id: number) => this.catalog.object(type, id)));

  constructor(
    private readonly catalog: Pick<Objects, 'object' | 'holderIds'>,
    readonly stage: Stage,
    moves: Move[],
  ) {
    for (const { type, id, to } of moves) this.moved[type].set(id, to);
  }

  /** `undefined` for an object that does not move. */
  movedTo({ type, id }: ObjectId): AnyVersion | null | undefined {
    return this.moved[type].get(id);
  }

  versionOf<Type extends ObjectType>(object: ObjectId<Type>): Versions[Type] | null {
    // What moves is not read: a template may hold a thousand duties that all move with it.
    const moved = this.movedTo(object);
    if (moved !== undefined) return moved as Versions[Type] | null;

    const { type, id } = object;
    const stored = isDefinition(type) ? this.definitions[type](id) : this.catalog.object(type, id);
    return (stored?.[this.stage] ?? null) as Versions[Type] | null;
  }

  /** As it is stored. Many templates may ask for one. */
  definition({ type, id }: Reference): Versioned | undefined {
    return this.definitions[type](id);
  }

  /** The versions that refer to a definition, of those objects that have done so before. */
  *holdersOf<Type extends ObjectType>(definition: Reference, type: Type): Generator<Versions[Type] & { id: number }> {
    for (const id of this.catalog.holderIds(definition, type)) {
      const version = this.versionOf({ type, id });
      if (version && refersTo(type, version, definition)) yield { ...version, id };
    }
  }
}
