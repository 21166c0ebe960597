import type { Scope } from './catalog.js';
import type { ChangeKind, Version } from './version.js';

/** What moved a working copy. */
export type Reason = 'edit' | 'duty-added' | 'duty-removed' | 'discard' | 'restore' | 'import';

export interface BundleSource {
  logId: string;
  company: string;
}

interface Staged {
  roleTemplateId: number;
  name: string;
  commitId: number;
  /** `null` for a deletion. */
  version: Version | null;
}

interface ModuleData {
  moduleId: number;
  name: string;
  description: string | null;
}

interface DutyData {
  dutyId: number;
  name: string;
  description: string | null;
  requiredUserLevel: number;
}

/** Stored for ever and published as they are: a field may be added, never changed or removed. */
export interface EventData {
  /** A working copy appears: a new template, or a deleted one that is brought back. */
  RoleTemplateCreated: { roleTemplateId: number; key: string; scope: Scope; reason: Reason } & Version;
  RoleTemplateUpdated: { roleTemplateId: number; reason: Reason } & Version;
  RoleTemplateDeleted: { roleTemplateId: number; name: string; reason: Reason };
  RoleTemplateCommitted: Staged;
  RoleTemplateDeployed: Staged;
  /** The working copy now stands for a bundle's entry, under that entry's key. */
  RoleTemplateImported: { roleTemplateId: number; name: string; key: string; kind: ChangeKind | 'adopted' };
  DutyCreated: DutyData;
  DutyUpdated: DutyData;
  DutyDeleted: { dutyId: number; name: string };
  ModuleCreated: ModuleData;
  ModuleUpdated: ModuleData;
  ModuleDeleted: { moduleId: number; name: string };
  CommitRecorded: { commitId: number; message: string; templateCount: number };
  DeploymentRecorded: { commitId: number };
  BundleImported: { source: BundleSource | null; sourceCommitId: number | null; commitId: number | null };
}

export type EventType = keyof EventData;

export type CatalogEvent<Type extends EventType = EventType> = { [T in Type]: { type: T; data: EventData[T] } }[Type];

/** An event with its place in the log and its author. */
export type PlacedEvent<Type extends EventType = EventType> = CatalogEvent<Type> & {
  id: string;
  sequence: number;
  userId: number;
};

export function eventsOfType<Type extends EventType>(events: CatalogEvent[], type: Type): EventData[Type][] {
  return events.filter((event) => event.type === type).map((event) => event.data as EventData[Type]);
}

export const sourceKey = ({ logId, company }: BundleSource): string => `${logId}/${company}`.toLowerCase();
