import type { Catalog, Commit, ObjectId, Versioned } from './catalog.js';
import { KINDS, type Reference } from './kinds.js';
import { Refusal } from './refusal.js';
import type { ObjectType, Versions } from './version.js';

export type Working<Type extends ObjectType> = Versioned<Type> & { working: Versions[Type] };

export const notFound = ({ type, id }: ObjectId): Refusal => new Refusal(KINDS[type].notFound, [id]);

/** An object that exists or once did. */
export function knownObject<Type extends ObjectType>(catalog: Catalog, wanted: ObjectId<Type>): Versioned<Type> {
  const object = catalog.object(wanted.type, wanted.id);
  if (!object) throw notFound(wanted);
  return object;
}

export function workingObject<Type extends ObjectType>(catalog: Catalog, wanted: ObjectId<Type>): Working<Type> {
  const object = knownObject(catalog, wanted);
  if (!object.working) throw notFound(wanted);
  return object as Working<Type>;
}

export function* holdersOf<Type extends ObjectType>(
  catalog: Catalog,
  definition: Reference,
  type: Type,
): Generator<Versioned<Type>> {
  for (const id of catalog.holderIds(definition, type)) yield catalog.object(type, id)!;
}

export function knownCommit(catalog: Catalog, commitId: number): Commit {
  const commit = catalog.commit(commitId);
  if (!commit) throw new Refusal('commitNotFound', [commitId]);
  return commit;
}

export function knownOrNewestCommit(catalog: Catalog, commitId: number | null | undefined): Commit {
  if (catalog.counters.lastCommitId === 0) throw new Refusal('noCommits');
  return knownCommit(catalog, commitId ?? catalog.counters.lastCommitId);
}
