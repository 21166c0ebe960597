import type { Catalog, ObjectId, Stage, Versioned } from '../catalog.js';
import { isDefinition, perType, refersTo, type Reference } from '../kinds.js';
import type { AnyVersion, ObjectType, Versions } from '../version.js';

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

/** One stage of a catalog, as it would be once some moves are made. */
export class StageAfter {
  private readonly moved = perType(() => new Map<number, AnyVersion | null>());
  private readonly definitions = perType(() => new Map<number, Versioned | undefined>());

  constructor(
    readonly catalog: Catalog,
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
    const stored = isDefinition(type) ? this.definition({ type, id }) : this.catalog.object(type, id);
    return (stored?.[this.stage] ?? null) as Versions[Type] | null;
  }

  /** As it is stored. Many templates may ask for one. */
  definition({ type, id }: Reference): Versioned | undefined {
    const known = this.definitions[type];
    if (!known.has(id)) known.set(id, this.catalog.object(type, id));
    return known.get(id);
  }

  /** The versions that refer to a definition, of those objects that have done so before. */
  *holdersOf<Type extends ObjectType>(definition: Reference, type: Type): Generator<Versions[Type] & { id: number }> {
    for (const id of this.catalog.holderIds(definition, type)) {
      const version = this.versionOf({ type, id });
      if (version && refersTo(type, version, definition)) yield { ...version, id };
    }
  }
}
