import { grantsAnything, hasGap, hasUsers, holdersOf, isDefinition, nameKey, refersTo, Refusal } from '../../core.js';
import { sameIdentity, sourceKey, STAGES, uneditedImport, type Catalog, type ObjectType } from '../../core.js';
import type { Reference, Stage, Template, Versioned } from '../../core.js';
import type { Bundle, FormerIdentity } from '../bundle/bundle.js';
import type { Entry } from './entries.js';

export interface Match {
  entry: Entry;
  object: Versioned | undefined;
  /**
   * `known`: the object is known to stand for the entry. `imported name`: an import without keys used it under a name
   * that the entry has had, and nobody has edited it since. `name`: they merely share a name.
   */
  link: 'known' | 'imported name' | 'name';
}

export const isMatchedByName = ({ entry, link }: Match): boolean => entry.key === null || link !== 'known';

/** Pairs each entry with one of the target's objects, by the surest link first. No object is paired twice. */
export function matchEntries(catalog: Catalog, type: ObjectType, entries: Entry[], bundle: Bundle): Match[] {
  const matches = entries.map((entry): Match => ({ entry, object: undefined, link: 'name' }));
  const claimed = new Set<number>();
  const isLeftOut = leftOutOf(bundle, entries);
  const isFree = (object: Versioned | undefined): boolean => !!object && !claimed.has(object.id) && !isLeftOut(object);

  function pair(some: Match[], link: Match['link'], candidatesFor: (entry: Entry) => (Versioned | undefined)[]): void {
    for (const match of some.filter(({ object }) => !object)) {
      const object = candidatesFor(match.entry).find(isFree);
      if (!object) continue;
      claimed.add(object.id);
      Object.assign(match, { object, link });
    }
  }

  const keyed = matches.filter(({ entry }) => entry.key !== null);
  const byKey = new Map(keyed.map(({ entry }) => [entry, catalog.keyed(type, entry.key!)]));
  pair(keyed, 'known', (entry) => byKey.get(entry)!.filter(({ key }) => key === entry.key));
  pair(keyed, 'known', (entry) => [
    ...byKey.get(entry)!,
    ...entry.formerKeys.flatMap((key) => catalog.keyed(type, key)),
  ]);

  // The deletion of a key that the target never had must not hit a namesake.
  const live = keyed.filter(({ entry }) => entry.content);
  const adopting = isDefinition(type) ? live : [];
  const importedAs = (identity: { name: string }): Versioned | undefined => {
    const object = catalog.named(type, 'working', identity.name);
    return object && uneditedImport(object)?.isByName && sameIdentity(type, identity, object.working)
      ? object
      : undefined;
  };

  // Names may have been swapped or used again since, so whichever had the name then, and gave it up first, goes first.
  const then = (entry: Entry): FormerIdentity | undefined => identityAtLastImport(catalog, entry, bundle);
  const renamed = adopting.filter(({ entry }) => then(entry));
  renamed.sort((a, b) => then(a.entry)!.untilCommitId - then(b.entry)!.untilCommitId);
  pair(renamed, 'imported name', (entry) => [importedAs(then(entry)!)]);
  pair(adopting, 'imported name', ({ content }) => [importedAs(content!)]);
  pair(
    adopting.filter(({ entry }) => hasGap(entry.lineage ?? [])),
    'imported name',
    (entry) => [adoptedNamesakeOf(catalog, entry)],
  );
  pair(live, 'name', ({ name }) => [catalog.named(type, 'working', name)]);
  pair(adopting, 'imported name', ({ formerly }) => formerly.toReversed().map(importedAs));

  // An entry that takes a leftover gives up what it had, which may be in the way of the next.
  const leftoverFor = leftoverFinder(catalog, bundle);
  const open = new Map(adopting.filter(({ link }) => link !== 'known').map((one) => [nameKey(one.entry.name), one]));
  const waiting = [...open.values()];
  for (const match of waiting) {
    const [leftover, had] = [leftoverFor(match.entry), match.object];
    if (!leftover || (leftover.id !== had?.id && !isFree(leftover))) continue;
    if (had && had.id !== leftover.id) {
      claimed.delete(had.id);
      const next = open.get(nameKey(had.name));
      if (next) waiting.push(next);
    }
    claimed.add(leftover.id);
    Object.assign(match, { object: leftover, link: 'imported name' });
  }

  const keyless = matches.filter(({ entry }) => entry.key === null);
  pair(keyless, 'name', ({ name }) => [catalog.named(type, 'working', name)]);
  pair(keyless, 'name', ({ name }) => [namesakeOf(catalog, type, name)]);
  for (const match of keyless) if (match.object?.imported ?? match.object?.staged) match.link = 'known';
  return matches;
}

/** A promotion leaves out the entries that the target already has. Their objects are not there for others to take. */
function leftOutOf({ partial }: Bundle, entries: Entry[]): (object: Versioned) => boolean {
  if ((partial?.comparedAt ?? null) === null) return () => false;
  const answered = new Set([
    ...entries.map(({ key }) => key),
    ...(partial!.lacks ?? []).map((key) => key.toLowerCase()),
  ]);
  return ({ key }) => !answered.has(key);
}

/** Without a key, the name is also all that ties an entry to an object since renamed or deleted in the target. */
export function namesakeOf(catalog: Catalog, type: ObjectType, name: string): Versioned | undefined {
  for (const stage of STAGES) {
    const object = catalog.named(type, stage, name);
    if (object) return object;
  }
  return undefined;
}

/** For an entry whose own source still has it by name: the target may have learnt its real key from elsewhere. */
function adoptedNamesakeOf(catalog: Catalog, { type, name, content }: Entry): Versioned | undefined {
  const object = catalog.named(type, 'working', name);
  const isAdopted = object && object.formerKeys.length > 0 && uneditedImport(object);
  return isAdopted && sameIdentity(type, content!, object.working) ? object : undefined;
}

/** What the entry was when the target last imported by name, unless that is what it still is. */
function identityAtLastImport(catalog: Catalog, { formerly }: Entry, { source }: Bundle): FormerIdentity | undefined {
  const last = catalog.counters.lastImportByName;
  if (!last) return undefined;
  const commitId = source && last.source === sourceKey(source) ? last.commitId : null;
  return formerly.find(({ untilCommitId, until }) =>
    commitId === null ? until > last.time : untilCommitId > commitId,
  );
}

/**
 * Format 1 never renamed or deleted a duty or a module, so targets have leftovers under names that the source has
 * since given to others. This finds the one that is in an entry's way, if the entry can take it over: either it limits
 * and grants alike, or only roles that the bundle is about to replace hold it.
 */
function leftoverFinder(catalog: Catalog, bundle: Bundle): (entry: Entry) => Versioned | undefined {
  let templateKeys: Set<string | undefined> | undefined;
  const isReplaced = (template: Template): boolean => {
    templateKeys ??= new Set(bundle.roleTemplates.map(({ key }) => key?.toLowerCase()));
    return templateKeys.has(template.key) && uneditedImport(template) !== undefined;
  };

  return ({ type, name, content }) => {
    const object = catalog.named(type, 'working', name);
    if (!object || !isDefinition(type) || !uneditedImport(object)?.isByName) return undefined;
    if (sameIdentity(type, content!, object.working)) return object;
    return unreplacedHolderOf(catalog, { type, id: object.id }, STAGES, isReplaced) ? undefined : object;
  };
}

/** A template that holds a duty or a module at one of these stages, and that the import is not about to replace. */
export function unreplacedHolderOf(
  catalog: Catalog,
  definition: Reference,
  stages: readonly Stage[],
  isReplaced: (template: Template) => boolean,
): Template | undefined {
  for (const holder of holdersOf(catalog, definition, 'roleTemplate')) {
    if (stages.some((stage) => refersTo(holder.type, holder[stage], definition)) && !isReplaced(holder)) return holder;
  }
  return undefined;
}

/**
 * For an object that a bundle means by its name alone. If that name is not in force, whoever may edit a draft could
 * steer the import to another role or duty, and so to other people.
 */
export function draftNameConflicts(catalog: Catalog, { type, id, working, deployed }: Versioned): Refusal[] {
  const isRenamed = working && deployed && nameKey(working.name) !== nameKey(deployed.name);
  const bearsOnAccess = type !== 'module' && (hasUsers(catalog) || grantsAnything(type, deployed));
  return isRenamed && bearsOnAccess
    ? [new Refusal('nameNotInForce', [working.name, id, deployed.name]).about(type)]
    : [];
}
