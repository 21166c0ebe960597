import type { Catalog, ObjectId } from '../catalog.js';
import type { CatalogEvent, Reason } from '../events.js';
import { KINDS, referencesOf, refersTo, versionFrom } from '../kinds.js';
import { workingObject, type Working } from '../lookups.js';
import { eventAbout } from '../object-events.js';
import { Refusal } from '../refusal.js';
import { valueOf, type AnyVersion, type ObjectType, type Versions } from '../version.js';
import { stageFaults } from './invariants.js';
import type { Move } from './stage-after.js';
import { assertRevision, assertUnused, moveWorkingCopy, type Addressed } from './working-copy.js';

/** `null` asks for a field's default. Only `undefined` leaves it as it is. */
export type SentFields<Type extends ObjectType> = { [Field in keyof Versions[Type]]?: Versions[Type][Field] | null };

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

  const added = referencesOf(type, to).filter((reference) => !refersTo(type, from, reference));
  const unknown = added.find((reference) => !catalog.object(reference.type, reference.id)?.working);
  if (unknown)
    throw new Refusal('unknownReference', [
      type === 'duty' ? 'conflictsWith' : KINDS[unknown.type].idField,
      unknown.id,
    ]);

  const isLowered = type === 'roleTemplate' && !added.some((reference) => reference.type === 'duty');
  throw isLowered ? new Refusal('levelBelowDuty') : fault;
}
