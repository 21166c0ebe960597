import { addedReferences, assertNoFaults, checked, eventAbout, idSet, isChanged, isDefinition } from '../core.js';
import { KINDS, knownObject, memoized, misfitOf, OBJECT_TYPES, perType, referencesOf, Refusal } from '../core.js';
import type { Catalog, CatalogEvent, EventData, NextVersion, ObjectId, ObjectType, Versioned } from '../core.js';
import { brokenRules } from './invariants.js';

/** With no list of ids at all, every change is committed. */
type CommitCommand = Partial<Record<`${ObjectType}Ids`, number[] | null>> & {
  message?: string | null;
  reviewedAt?: number | null;
};

export function commit(catalog: Catalog, command: CommitCommand): CatalogEvent[] {
  const message = checked.message(command.message);
  const named = namedIn(command)?.map((one) => knownObject(catalog, one));
  const chosen = named
    ? [...named, ...takenAlong(catalog, named.filter(isChanged))]
    : OBJECT_TYPES.flatMap((type) => catalog.changed(type));
  if (typeof command.reviewedAt === 'number') assertAsReviewed(catalog, chosen, command.reviewedAt);

  const changed = chosen.filter(isChanged).map((object) => ({ object, version: object.working }));
  if (changed.length === 0) throw new Refusal('nothingToCommit');

  assertNoFaults(brokenRules(catalog, { committed: changed }));
  return commitEvents(catalog, changed, { message });
}

export function namedIn(command: CommitCommand): ObjectId[] | undefined {
  const idsOf = (type: ObjectType): number[] | null | undefined => command[`${KINDS[type].idField}s`];
  if (!OBJECT_TYPES.some(idsOf)) return undefined;
  return OBJECT_TYPES.flatMap((type) => idSet(idsOf(type) ?? []).map((id) => ({ type, id })));
}

/** The definitions whose committed versions would not do for these objects, and those that hold their names. */
function takenAlong(catalog: Catalog, named: Versioned[]): Versioned[] {
  const taken = perType((type) => new Set(named.filter((object) => object.type === type).map(({ id }) => id)));
  const definitions = perType((type) => memoized((id: number) => knownObject(catalog, { type, id })));
  // It grows while it is walked, since a duty that is taken along may refer to others.
  const all = [...named];

  const take = (first: Versioned): void => {
    for (let next: Versioned | undefined = first; next && !taken[next.type].has(next.id);) {
      const { type, id, working }: Versioned = next;
      taken[type].add(id);
      all.push(next);
      next = working ? catalog.named(type, 'committed', working.name) : undefined;
    }
  };

  for (const holder of all) {
    for (const { type, id } of referencesOf(holder.type, holder.working)) {
      const definition = definitions[type](id);
      const { committed } = definition;
      if (!committed || misfitOf(type, committed, holder.type, holder.working!)) take(definition);
    }
  }
  return all.slice(named.length);
}

type CommitDetails = Omit<EventData['CommitRecorded'], 'commitId' | `${string}Count`>;

/** Makes a `RoleTemplateCommitted`, `DutyCommitted` or `ModuleCommitted` for each change, and then `CommitRecorded`. */
export function commitEvents(catalog: Catalog, changes: NextVersion[], details: CommitDetails): CatalogEvent[] {
  const commitId = catalog.counters.lastCommitId + 1;
  const committed = inSafeOrder(changes).map(({ object, version }) =>
    eventAbout(object, 'Committed', { name: (version ?? object.committed)!.name, commitId, version }),
  );
  const objects = changes.map(({ object }) => object);
  return [...committed, commitRecorded(commitId, objects, details)];
}

export function commitRecorded(commitId: number, objects: ObjectId[], details: CommitDetails): CatalogEvent {
  const { message, ...rest } = details;
  return { type: 'CommitRecorded', data: { commitId, message, ...objectCounts(objects), ...rest } };
}

export function objectCounts(objects: ObjectId[]): Record<'templateCount' | 'dutyCount' | 'moduleCount', number> {
  const count = (type: ObjectType): number => objects.filter((object) => object.type === type).length;
  return { templateCount: count('roleTemplate'), dutyCount: count('duty'), moduleCount: count('module') };
}

/** In this order, a consumer that applies one event at a time never has a template without its definitions. */
export function inSafeOrder<Change extends NextVersion>(changes: Change[]): Change[] {
  const rank = ({ object: { type }, version }: Change): number => (isDefinition(type) ? (version ? 0 : 2) : 1);
  return changes.toSorted((a, b) => rank(a) - rank(b));
}

/** Refuses unless committing these does just what the list of changes showed at that position. */
function assertAsReviewed(catalog: Catalog, chosen: Versioned[], reviewedAt: number): void {
  assertReached(catalog, reviewedAt);

  const checked = perType(() => new Set<number>());
  const assertUnchanged = ({ type, id, name, changedAt }: Versioned): void => {
    if (changedAt > reviewedAt) throw new Refusal('changedSinceReview', [name, id, reviewedAt]).about(type);
    checked[type].add(id);
  };
  chosen.forEach(assertUnchanged);

  // A reviewer knows a duty or a module that a version gains by the name of its working copy.
  for (const { type, name, working, committed } of chosen) {
    for (const gained of addedReferences(type, committed, working)) {
      if (checked[gained.type].has(gained.id)) continue;
      const definition = knownObject(catalog, gained);
      assertUnchanged(definition);

      const committedName = definition.committed?.name ?? definition.name;
      if (committedName === definition.name) continue;
      throw new Refusal('reviewedUnderOtherName', [name, definition.name, gained.id, committedName]).about(gained.type);
    }
  }
}

export function assertReached({ counters: { position } }: Catalog, reviewedAt: number): void {
  if (reviewedAt > position) throw new Refusal('reviewAhead', [reviewedAt, position]);
}
