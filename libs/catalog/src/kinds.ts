import { checked } from './fields.js';
import { nameKey } from './names.js';
import { checkedPermissions } from './permissions.js';
import { Refusal, type RefusalCode } from './refusal.js';
import { sameValue, valueOf, type AnyVersion, type DutyVersion, type FieldValue, type ObjectType } from './version.js';
import type { Version, Versions } from './version.js';

export interface FieldRule {
  /** Gives the value to store, which is the default if none is given, or refuses. */
  check(given: never): FieldValue;
  /** Where a version or an event lacks the field, it counts as an empty list. */
  isList?: boolean;
  /** The field holds ids of this type. A bundle has their names instead, under `inBundle`. */
  refersTo?: { type: DefinitionType; inBundle: string };
  /** The field bears on who may hold what. */
  limitsAccess?: boolean;
  /** The field is a list of what a holder may do or hold. Format 1 cannot carry it. */
  grantsAccess?: boolean;
}

/** What a version may refer to. */
export type DefinitionType = Exclude<ObjectType, 'roleTemplate'>;

/** All that the repository needs to know of one type of object. */
interface Kind<Type extends ObjectType> {
  /** Its events' field for its id. */
  idField: `${Type}Id`;
  /** Its list in a bundle. */
  list: 'modules' | 'duties' | 'roleTemplates';
  fields: Record<keyof Versions[Type], FieldRule>;
  notFound: RefusalCode;
  nameTaken: RefusalCode;
}

interface DefinitionKind<Type extends DefinitionType> extends Kind<Type> {
  /** A version refers to one that is deleted. */
  gone: RefusalCode;
  /** One is about to be deleted, by the type of what still refers to it. */
  inUse: Partial<Record<ObjectType, RefusalCode>>;
}

const ROLE_TEMPLATE: Kind<'roleTemplate'> = {
  idField: 'roleTemplateId',
  list: 'roleTemplates',
  fields: {
    name: { check: checked.templateName },
    description: { check: checked.description },
    type: { check: checked.templateType },
    requiredUserLevel: { check: checked.templateLevel, limitsAccess: true },
    moduleId: { check: checked.moduleId, refersTo: { type: 'module', inBundle: 'module' } },
    dutyIds: { check: checked.dutyIds, isList: true, refersTo: { type: 'duty', inBundle: 'duties' } },
  },
  notFound: 'templateNotFound',
  nameTaken: 'templateNameTaken',
};

const DUTY: DefinitionKind<'duty'> = {
  idField: 'dutyId',
  list: 'duties',
  fields: {
    name: { check: checked.name },
    description: { check: checked.description },
    requiredUserLevel: { check: checked.dutyLevel, limitsAccess: true },
    permissions: { check: checkedPermissions, isList: true, grantsAccess: true },
    conflictsWith: {
      check: checked.conflictsWith,
      isList: true,
      grantsAccess: true,
      refersTo: { type: 'duty', inBundle: 'conflictsWith' },
    },
  },
  notFound: 'dutyNotFound',
  nameTaken: 'dutyNameTaken',
  gone: 'dutyGone',
  inUse: { roleTemplate: 'dutyInUse', duty: 'dutyInConflictList' },
};

const MODULE: DefinitionKind<'module'> = {
  idField: 'moduleId',
  list: 'modules',
  fields: { name: { check: checked.name }, description: { check: checked.description } },
  notFound: 'moduleNotFound',
  nameTaken: 'moduleNameTaken',
  gone: 'moduleGone',
  inUse: { roleTemplate: 'moduleInUse' },
};

export const KINDS = { module: MODULE, duty: DUTY, roleTemplate: ROLE_TEMPLATE };

export const DEFINITION_TYPES: readonly DefinitionType[] = ['module', 'duty'];
/** What is referred to comes first. */
export const OBJECT_TYPES: readonly ObjectType[] = [...DEFINITION_TYPES, 'roleTemplate'];

export const isDefinition = (type: ObjectType): type is DefinitionType => type !== 'roleTemplate';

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

/** What a version refers to, and the one before it did not. */
export function addedReferences(type: ObjectType, from: AnyVersion | null, to: AnyVersion | null): Reference[] {
  const had = new Set(referencesOf(type, from).map(({ type, id }) => `${type} ${id}`));
  return referencesOf(type, to).filter(({ type, id }) => !had.has(`${type} ${id}`));
}

export const refersTo = (holderType: ObjectType, version: AnyVersion | null, { type, id }: Reference): boolean =>
  version !== null &&
  FIELDS[holderType].some(
    ([field, rule]) => rule.refersTo?.type === type && idsIn(valueOf(version, field)).includes(id),
  );

/** The types of object that may refer to this one, each with the refusal to delete what it refers to. */
export const holderTypesOf = (type: DefinitionType): [ObjectType, RefusalCode][] =>
  Object.entries(KINDS[type].inUse) as [ObjectType, RefusalCode][];

/** Why one object cannot refer to this version of another: a template cannot hold a duty above its own level. */
export function misfitOf(
  type: DefinitionType,
  version: AnyVersion,
  holderType: ObjectType,
  holder: AnyVersion,
): Refusal | undefined {
  if (type !== 'duty' || holderType !== 'roleTemplate') return undefined;
  const [duty, template] = [version as DutyVersion, holder as Version];
  if (duty.requiredUserLevel <= template.requiredUserLevel) return undefined;
  return new Refusal('dutyAboveLevel', [duty.name, duty.requiredUserLevel, template.name, template.requiredUserLevel]);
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
