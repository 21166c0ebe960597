import { DUTY } from './definitions/duties.js';
import { MODULE } from './definitions/modules.js';
import type { DefinitionKind, DefinitionType, FieldRule } from './kind.js';
import { nameKey } from './names.js';
import type { Refusal, RefusalCode } from './refusal.js';
import { ROLE_TEMPLATE } from './templates/role-templates.js';
import { sameValue, valueOf } from './version.js';
import type { AnyVersion, FieldValue, ObjectType, Version, Versions } from './version.js';

export const KINDS = { module: MODULE, duty: DUTY, roleTemplate: ROLE_TEMPLATE };

export const DEFINITION_TYPES: readonly DefinitionType[] = ['module', 'duty'];
/** What is referred to comes first. */
export const OBJECT_TYPES: readonly ObjectType[] = [...DEFINITION_TYPES, 'roleTemplate'];

export const isDefinition = (type: ObjectType): type is DefinitionType => type !== 'roleTemplate';

export const definitionKind = (type: DefinitionType): DefinitionKind<DefinitionType> => KINDS[type];

export function perType<Value>(valueFor: (type: ObjectType) => Value): Record<ObjectType, Value> {
  return Object.fromEntries(OBJECT_TYPES.map((type) => [type, valueFor(type)])) as Record<ObjectType, Value>;
}

export const FIELDS = perType((type): [field: string, rule: FieldRule][] => Object.entries(KINDS[type].fields));

/** Makes a version field by field, in the order that events have. */
export function versionFrom<Type extends ObjectType>(
  type: Type,
  valueFor: (field: string, rule: FieldRule) => FieldValue,
): Versions[Type] {
  const version: Record<string, FieldValue> = {};
  for (const [field, rule] of FIELDS[type]) version[field] = valueFor(field, rule);
  return version as unknown as Versions[Type];
}

const valueIn = (version: object | null, field: string, { isList }: FieldRule): FieldValue =>
  (version && valueOf(version, field)) ?? (isList ? [] : null);

/** The version alone, out of an event that holds more, or that is older than one of its fields. */
export const versionIn = <Type extends ObjectType>(type: Type, data: object): Versions[Type] =>
  versionFrom(type, (field, rule) => valueIn(data, field, rule));

export const idsIn = (value: FieldValue): number[] =>
  Array.isArray(value) ? (value as number[]) : value === null ? [] : [+value];

export interface Reference {
  type: DefinitionType;
  id: number;
}

export function referencesOf(type: ObjectType, version: AnyVersion | null): Reference[] {
  const references: Reference[] = [];
  // Not `flatMap`, which is slow enough to show in a large promotion.
  for (const [field, { refersTo }] of version ? FIELDS[type] : []) {
    if (refersTo) for (const id of idsIn(valueOf(version!, field))) references.push({ type: refersTo.type, id });
  }
  return references;
}

export const refersTo = (holderType: ObjectType, version: AnyVersion | null, { type, id }: Reference): boolean =>
  version !== null &&
  FIELDS[holderType].some(
    ([field, rule]) => rule.refersTo?.type === type && idsIn(valueOf(version, field)).includes(id),
  );

/** The types of object that may refer to this one, each with the refusal to delete what it refers to. */
export const holderTypesOf = (type: DefinitionType): [ObjectType, RefusalCode][] =>
  Object.entries(KINDS[type].inUse) as [ObjectType, RefusalCode][];

/** Why one object cannot refer to this version of another. Only a template takes on the limits of what it refers to. */
export function misfitOf(
  { type }: Reference,
  version: AnyVersion,
  holderType: ObjectType,
  holder: AnyVersion,
): Refusal | undefined {
  return isDefinition(holderType) ? undefined : definitionKind(type).misfit?.(version, holder as Version);
}

/** The fields that bear on access, with their values. */
export function limitsOf(type: ObjectType, version: object): Record<string, FieldValue> {
  const limiting = FIELDS[type].filter(([, { limitsAccess }]) => limitsAccess);
  return Object.fromEntries(limiting.map(([field]) => [field, valueOf(version, field)]));
}

export function sameLimits(type: ObjectType, a: object, b: object): boolean {
  return FIELDS[type].every(([field, rule]) => !rule.limitsAccess || sameValue(valueOf(a, field), valueOf(b, field)));
}

export function sameGrants(type: ObjectType, a: object | null, b: object | null): boolean {
  return FIELDS[type].every(
    ([field, rule]) => !rule.grantsAccess || sameValue(valueIn(a, field, rule), valueIn(b, field, rule)),
  );
}

export const grantsAnything = (type: ObjectType, version: object | null): boolean => !sameGrants(type, version, null);

export const grantingFields = (type: ObjectType): string[] =>
  FIELDS[type].flatMap(([field, { grantsAccess }]) => (grantsAccess ? field : []));

export function sameNameAndLimits(type: ObjectType, a: { name: string }, b: { name: string } | null): boolean {
  return b !== null && nameKey(a.name) === nameKey(b.name) && sameLimits(type, a, b);
}

/** Whether two versions pass for one another where there is no key to go by. */
export function sameIdentity(type: ObjectType, a: { name: string }, b: { name: string } | null): boolean {
  return sameNameAndLimits(type, a, b) && sameGrants(type, a, b);
}

export interface Difference {
  field: string;
  from: FieldValue;
  to: FieldValue;
  /** The type whose ids the values are. */
  refersTo: DefinitionType | undefined;
}

export function differences(type: ObjectType, before: AnyVersion | null, after: AnyVersion | null): Difference[] {
  return FIELDS[type].flatMap(([field, rule]) => {
    const [from, to] = [valueIn(before, field, rule), valueIn(after, field, rule)];
    return sameValue(from, to) ? [] : [{ field, from, to, refersTo: rule.refersTo?.type }];
  });
}
