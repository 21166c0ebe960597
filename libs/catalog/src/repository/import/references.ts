import { grantsAnything, KINDS, MAX_FAULTS, nameKey, perType, Refusal, sameGrants, sameIdentity } from '../../core.js';
import { sameLimits, sameNameAndLimits, STAGES, valueOf, versionFrom, type AnyVersion } from '../../core.js';
import type { Catalog, DefinitionType, ObjectType, Stage, Versioned } from '../../core.js';
import type { Entry } from './entries.js';
import { draftNameConflicts, namesakeOf, unreplacedHolderOf } from './matching.js';
import { ownStep, type Step } from './steps.js';

/** Turns the names by which entries refer to duties and modules into the target's ids. */
export class References {
  readonly faults: Refusal[] = [];
  /** The target's own definitions that are not yet what their names say at every stage that the import reaches. */
  readonly takenAlong: Step[] = [];
  /** The target's objects that the bundle speaks of. */
  readonly mentioned = perType(() => new Set<number>());
  private readonly ids = perType(() => new Map<string, number>());
  private readonly lacking = perType(() => new Set<string>());

  constructor(
    private readonly catalog: Catalog,
    private readonly stages: Stage[],
  ) {}

  /** This object stands for this entry. */
  bind({ type, name, content }: Entry, id: number): void {
    this.mentioned[type].add(id);
    if (content && type !== 'roleTemplate') this.ids[type].set(nameKey(name), id);
  }

  /** Format 1 never changes a definition that the target has: it only needs it to be at the same level. */
  bindUnchanged(entry: Entry, definition: Versioned): void {
    const { type, name, content } = entry;
    if (!sameLimits(type, content!, definition.working!) && this.faults.length < MAX_FAULTS) {
      const levels = [content!, definition.working!].map((version) => valueOf(version, 'requiredUserLevel') as number);
      this.faults.push(new Refusal('dutyLevelDiffers', [name, ...levels]));
    }
    this.use(name, definition);
  }

  /** Format 1 names a duty without permissions, which one that has some at any stage is not. */
  requireNoGrants(definition: Versioned): void {
    const { type, id, name } = definition;
    if (STAGES.some((stage) => grantsAnything(type, definition[stage])) && this.faults.length < MAX_FAULTS) {
      this.faults.push(new Refusal('dutyGrantsMore', [name, id]));
    }
  }

  resolve(entry: Entry): AnyVersion | null {
    const { type, content, names } = entry;
    if (!content) return null;

    return versionFrom(type, (field, rule) => {
      const { refersTo } = rule;
      if (!refersTo) return valueOf(content, field);
      const ids = names[field]!.flatMap((name) => this.idOf(refersTo.type, name, entry) ?? []);
      return rule.check((rule.isList ? ids : ids[0]) as never);
    });
  }

  /** Taking a definition along must put no permissions in force, nor change a role that the bundle does not speak of. */
  sideEffects(kept: Versioned[]): Refusal[] {
    const keptIds = new Set(kept.filter(({ type }) => type === 'roleTemplate').map(({ id }) => id));
    const isReplaced = ({ id }: Versioned): boolean => this.mentioned.roleTemplate.has(id) && !keptIds.has(id);
    return this.takenAlong.flatMap(({ object, version }) => {
      const { type, id, name } = object as Versioned<DefinitionType>;
      const isUnreviewed = this.stages.some((stage) => !sameGrants(type, version, object[stage]));
      if (isUnreviewed) return new Refusal('permissionsNotInForce', [name, id]);

      const [renamed] = draftNameConflicts(this.catalog, object);
      if (renamed) return renamed;

      const stages = this.stages.filter((stage) => !sameIdentity(type, version!, object[stage]));
      const holder = unreplacedHolderOf(this.catalog, { type, id }, stages, isReplaced);
      return holder ? new Refusal('changeNotInForce', [name, id, holder.name]).about(type) : [];
    });
  }

  private idOf(type: DefinitionType, name: string, entry: Entry): number | undefined {
    const key = nameKey(name);
    // With as many faults as are kept, the import is lost, and the target need not be searched any further.
    const isLost = this.lacking[type].has(key) || this.faults.length === MAX_FAULTS;
    const id = this.ids[type].get(key) ?? (isLost ? undefined : this.ownIdOf(type, name, entry));
    if (id !== undefined || isLost) return id;

    // Adding it mends every entry that names it, so it is one fault.
    this.lacking[type].add(key);
    this.faults.push(new Refusal('bundleLacks', [entry.name, name, KINDS[type].list]).about(entry.type));
    return undefined;
  }

  /** An exported entry means the source's definition, which a namesake here need not be. */
  private ownIdOf(type: ObjectType, name: string, { lineage }: Entry): number | undefined {
    const definition = lineage ? undefined : namesakeOf(this.catalog, type, name);
    if (!definition?.working || this.mentioned[type].has(definition.id)) return undefined;
    this.use(name, definition);
    return definition.id;
  }

  private use(name: string, definition: Versioned): void {
    const { type, id, working } = definition;
    this.mentioned[type].add(id);
    this.ids[type].set(nameKey(name), id);

    const isAsNamed = nameKey(working!.name) === nameKey(name);
    const lags = this.stages.some((stage) => !sameNameAndLimits(type, working!, definition[stage]));
    if (isAsNamed && lags) this.takenAlong.push(ownStep(definition, working));
  }
}
