import type { Refusal, RefusalCode } from './refusal.js';
import type { FieldValue, ObjectType, Version, Versions } from './version.js';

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
export interface Kind<Type extends ObjectType> {
  /** What its events' types begin with, and their field for its id. */
  eventPrefix: string;
  idField: `${Type}Id`;
  /** Its list in a bundle. */
  list: 'modules' | 'duties' | 'roleTemplates';
  fields: Record<keyof Versions[Type], FieldRule>;
  notFound: RefusalCode;
  nameTaken: RefusalCode;
}

export interface DefinitionKind<Type extends DefinitionType> extends Kind<Type> {
  /** A version refers to one that is deleted. */
  gone: RefusalCode;
  /** One is about to be deleted, by the type of what still refers to it. */
  inUse: Partial<Record<ObjectType, RefusalCode>>;
  /** Why a template cannot refer to this version, if it cannot. */
  misfit?(version: Versions[Type], template: Version): Refusal | undefined;
}
