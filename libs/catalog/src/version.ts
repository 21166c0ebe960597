/** The content of a role template. Where a version is `null`, the template is deleted or does not exist yet. */
export interface Version {
  name: string;
  description: string | null;
  type: number;
  requiredUserLevel: number;
  moduleId: number | null;
  /** Ascending, without repeats. */
  dutyIds: number[];
}

export interface Difference {
  field: keyof Version;
  from: Version[keyof Version];
  to: Version[keyof Version];
}

export type ChangeKind = 'created' | 'changed' | 'deleted';

const FIELDS = ['name', 'description', 'type', 'requiredUserLevel', 'moduleId', 'dutyIds'] as const;

function valueOf(version: Version | null, field: keyof Version): Version[keyof Version] {
  return version ? version[field] : field === 'dutyIds' ? [] : null;
}

function sameIn(field: keyof Version, a: Version | null, b: Version | null): boolean {
  const [left, right] = [valueOf(a, field), valueOf(b, field)];
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right;
  return left.length === right.length && left.every((id, index) => id === right[index]);
}

export function sameVersion(a: Version | null, b: Version | null): boolean {
  return a === b || FIELDS.every((field) => sameIn(field, a, b));
}

export function differences(from: Version | null, to: Version | null): Difference[] {
  const differing = FIELDS.filter((field) => !sameIn(field, from, to));
  return differing.map((field) => ({ field, from: valueOf(from, field), to: valueOf(to, field) }));
}

export function changeKind(from: Version | null, to: Version | null): ChangeKind {
  if (!to) return 'deleted';
  return from ? 'changed' : 'created';
}

/** The version alone, out of an event that holds more. */
export function versionIn({ name, description, type, requiredUserLevel, moduleId, dutyIds }: Version): Version {
  return { name, description, type, requiredUserLevel, moduleId, dutyIds };
}

export function dutySet(dutyIds: number[]): number[] {
  return [...new Set(dutyIds)].sort((a, b) => a - b);
}
