import { addedReferences, eventAbout, holdersOf, holderTypesOf, isDefinition, KINDS, refersTo } from '../core.js';
import { Refusal, sameVersion, valueOf, versionFrom, workingObject, type AnyVersion, type Catalog } from '../core.js';
import type { CatalogEvent, Move, ObjectId, ObjectType, Reason, Versioned, Versions, Working } from '../core.js';
import { stageFaults } from './invariants.js';

/** The object that a command is about. */
export interface Addressed<Type extends ObjectType = ObjectType> extends ObjectId<Type> {
  /** The revisions that the caller has seen; absent if any will do. */
  ifRevision?: string[];
}

/** `null` asks for a field's default. Only `undefined` leaves it as it is. */
export type SentFields<Type extends ObjectType> = { [Field in keyof Versions[Type]]?: Versions[Type][Field] | null };

/** The command behind `CreateRoleTemplate`, and behind the creation of a duty or a module. */
export function createObject<Type extends ObjectType>(
  catalog: Catalog,
  { type, key }: { type: Type; key: string },
  fields: SentFields<Type>,
): CatalogEvent[] {
  const id = catalog.counters.nextIds[type];
  const version = checkedVersion(type, fields, {});
  assertEditFits(catalog, { type, id, from: null, to: version });
  return [creationOf({ type, id }, version, key)];
}

/** Makes `RoleTemplateCreated`, `DutyCreated` or `ModuleCreated`. */
export const creationOf = (object: ObjectId, version: AnyVersion, key: string): CatalogEvent =>
  eventAbout(object, 'Created', { ...version, key, scope: 'LOCAL', reason: 'edit' });

export function updateObject<Type extends ObjectType>(
  catalog: Catalog,
  addressed: Addressed<Type>,
  fields: SentFields<Type>,
  reason: Reason = 'edit',
): CatalogEvent[] {
  const object = editedObject(catalog, addressed);
  const { type, id, working } = object;
  const version = checkedVersion(type, fields, working);
  assertEditFits(catalog, { type, id, from: working, to: version });
  return moveWorkingCopy(object, version, reason);
}

export function deleteObject(catalog: Catalog, addressed: Addressed): CatalogEvent[] {
  const object = editedObject(catalog, addressed);
  assertUnused(catalog, object);
  return moveWorkingCopy(object, null, 'edit');
}

export function editedObject<Type extends ObjectType>(catalog: Catalog, addressed: Addressed<Type>): Working<Type> {
  const object = workingObject(catalog, addressed);
  assertRevision(object, addressed);
  return object;
}

export function checkedVersion(type: ObjectType, sent: object, current: object): AnyVersion {
  return versionFrom(type, (field, rule) =>
    rule.check(valueOf(valueOf(sent, field) === undefined ? current : sent, field) as never),
  );
}

/** An edit breaks the same rules as any other move, but RamBase has its own errors for them. */
function assertEditFits(catalog: Catalog, move: Move & { to: AnyVersion }): void {
  const { type, from, to } = move;
  const [fault] = stageFaults(catalog, 'working', [move]);
  if (!fault) return;
  if (fault.code === 'nameHeldByWorking') throw new Refusal(KINDS[type].nameTaken, [to.name]);

  const added = addedReferences(type, from, to);
  const unknown = added.find((reference) => !catalog.object(reference.type, reference.id)?.working);
  if (unknown) {
    const field = type === 'duty' ? 'conflictsWith' : KINDS[unknown.type].idField;
    throw new Refusal('unknownReference', [field, unknown.id]);
  }

  const isLowered = type === 'roleTemplate' && !added.some((reference) => reference.type === 'duty');
  throw isLowered ? new Refusal('levelBelowDuty') : fault;
}

export function assertRevision({ type, id, revision }: Versioned, { ifRevision }: Addressed): void {
  if (ifRevision && !ifRevision.includes(revision)) throw new Refusal('staleRevision', [id]).about(type);
}

/**
 * The event that makes the working copy this version, or none if it already is. For a template, that is
 * `RoleTemplateUpdated`, `RoleTemplateDeleted`, or `RoleTemplateCreated` where a deleted one is brought back.
 */
export function moveWorkingCopy(object: Versioned, version: AnyVersion | null, reason: Reason): CatalogEvent[] {
  const { key, scope, name, working } = object;
  if (sameVersion(working, version)) return [];
  if (!version) return [eventAbout(object, 'Deleted', { name, reason })];
  if (!working) return [eventAbout(object, 'Created', { ...version, key, scope, reason })];
  return [eventAbout(object, 'Updated', { ...version, reason })];
}

/** A definition stays while a version refers to it that is in force or may yet be. */
export function assertUnused(catalog: Catalog, { type, id, name }: Versioned): void {
  if (!isDefinition(type)) return;

  for (const [holderType, inUse] of holderTypesOf(type)) {
    for (const holder of holdersOf(catalog, { type, id }, holderType)) {
      const since = Math.max(holder.deployedFrom, catalog.counters.lastDeployedCommitId);
      const versions = [
        holder.working,
        holder.deployed,
        ...catalog.committedAfter(holder, since).map((one) => one.version),
      ];
      const user = versions.find((version) => refersTo(holderType, version, { type, id }));
      if (user) throw new Refusal(inUse, [name, user.name]);
    }
  }
}
