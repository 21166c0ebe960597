import type { LogEvent } from '../evidence.js';

export const STAGES = ['working', 'committed', 'deployed'] as const;

export type Stage = (typeof STAGES)[number];

export const TYPES = [
  { type: 'template', prefix: 'RoleTemplate', idField: 'roleTemplateId' },
  { type: 'duty', prefix: 'Duty', idField: 'dutyId' },
  { type: 'module', prefix: 'Module', idField: 'moduleId' },
] as const;

/** Of any type. A module has no level, only a duty has permissions, and only a template has references. */
export interface Version {
  name: string;
  description: string | null;
  requiredUserLevel?: number;
  permissions?: string[];
  moduleId?: number | null;
  dutyIds?: number[];
}

export interface Step {
  /** A label such as `duty 100000`. */
  object: string;
  stage: Stage;
  version: Version | null;
}

export const typeOf = (object: string): string => object.split(' ')[0];

export function versionIn(type: string, source: Version | null): Version | null {
  if (!source) return null;
  const { name, description, requiredUserLevel, permissions = [], moduleId, dutyIds } = source;
  if (type === 'module') return { name, description };
  if (type === 'duty') return { name, description, requiredUserLevel, permissions: [...new Set(permissions)].sort() };
  return { name, description, requiredUserLevel, moduleId, dutyIds };
}

/** The version that an event gives an object, if it gives one. */
export function stepOf({ type: eventType, data }: LogEvent): Step | undefined {
  for (const { type, prefix, idField } of TYPES) {
    if (eventType === 'TombstoneRecorded' && `${data.objectType}Id` === idField)
      return { object: `${type} ${data.objectId}`, stage: 'committed', version: null };
    const object = `${type} ${data[idField]}`;
    switch (eventType) {
      case `${prefix}Created`:
      case `${prefix}Updated`:
        return { object, stage: 'working', version: versionIn(type, data) };
      case `${prefix}Deleted`:
        return { object, stage: 'working', version: null };
      case `${prefix}Committed`:
        return { object, stage: 'committed', version: versionIn(type, data.version) };
      case `${prefix}Deployed`:
        return { object, stage: 'deployed', version: versionIn(type, data.version) };
    }
  }
}

export const stepsIn = (events: LogEvent[]): Step[] => events.flatMap((event) => stepOf(event) ?? []);

export function referencesOf(version: Version | null): string[] {
  const duties = version?.dutyIds?.map((id) => `duty ${id}`) ?? [];
  return version?.moduleId ? [...duties, `module ${version.moduleId}`] : duties;
}

export const isAbove = (definition: Version, template: Version): boolean =>
  (definition.requiredUserLevel ?? 0) > template.requiredUserLevel!;

/** The workload's spellings of one name differ in letter case and spacing only. Each type has names of its own. */
export const nameOf = (object: string, version: Version | null): string | undefined =>
  version ? `${typeOf(object)} ${version.name.toUpperCase().replace(/ +/g, ' ')}` : undefined;
