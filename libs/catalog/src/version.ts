export interface ModuleVersion {
  name: string;
  description: string | null;
}

export interface DutyVersion extends ModuleVersion {
  requiredUserLevel: number;
  /** Such as `order:approve`. In order of code unit, without repeats. */
  permissions: string[];
  /** The duties that one person must not hold with it. It binds both ways. Ascending, without repeats. */
  conflictsWith: number[];
}

/** The content of a role template. */
export interface Version {
  name: string;
  description: string | null;
  type: number;
  requiredUserLevel: number;
  moduleId: number | null;
  /** Ascending, without repeats. */
  dutyIds: number[];
}

/** What has versions, and their content. Where a version is `null`, the object is deleted or does not exist yet. */
export interface Versions {
  module: ModuleVersion;
  duty: DutyVersion;
  roleTemplate: Version;
}

export type ObjectType = keyof Versions;
export type AnyVersion = Versions[ObjectType];
export type FieldValue = string | number | number[] | string[] | null;
export type ChangeKind = 'created' | 'changed' | 'deleted';

export const valueOf = (version: object, field: string): FieldValue => (version as Record<string, FieldValue>)[field]!;

export function sameValue(a: FieldValue, b: FieldValue): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function sameVersion(a: AnyVersion | null, b: AnyVersion | null): boolean {
  if (a === b || !a || !b) return a === b;
  return Object.keys(a).every((field) => sameValue(valueOf(a, field), valueOf(b, field)));
}

export function changeKind(from: AnyVersion | null, to: AnyVersion | null): ChangeKind {
  if (!to) return 'deleted';
  return from ? 'changed' : 'created';
}

export const idSet = (ids: number[]): number[] => [...new Set(ids)].sort((a, b) => a - b);

/** What a list has that it did not have before. */
export function addedTo<Item>(before: Item[] | undefined, after: Item[]): Item[] {
  const had = new Set(before);
  return after.filter((item) => !had.has(item));
}
