import type { EventType, PlacedEvent, WritableCatalog } from '../core.js';
import { onBundleImported } from './imports.js';
import { onCommitted, onCreated, onDeployed, onEdited, onImported, onLineageRecorded } from './objects.js';
import { onTombstoneRecorded } from './objects.js';
import { evolveAssignment, evolveUser } from './people.js';

/** What each type of event does to the catalog. The projection calls these, and a new type must be added to compile. */
const EFFECTS: { [Type in EventType]: (catalog: WritableCatalog, event: PlacedEvent<Type>) => void } = {
  RoleTemplateCreated: onCreated,
  RoleTemplateUpdated: onEdited,
  RoleTemplateDeleted: onEdited,
  RoleTemplateCommitted: onCommitted,
  RoleTemplateDeployed: onDeployed,
  RoleTemplateImported: onImported,

  DutyCreated: onCreated,
  DutyUpdated: onEdited,
  DutyDeleted: onEdited,
  DutyCommitted: onCommitted,
  DutyDeployed: onDeployed,
  DutyImported: onImported,

  ModuleCreated: onCreated,
  ModuleUpdated: onEdited,
  ModuleDeleted: onEdited,
  ModuleCommitted: onCommitted,
  ModuleDeployed: onDeployed,
  ModuleImported: onImported,

  UserCreated: evolveUser,
  UserUpdated: evolveUser,
  UserStatusChanged: evolveUser,
  AssignmentCreated: evolveAssignment,
  AssignmentUpdated: evolveAssignment,
  AssignmentEnded: evolveAssignment,

  CommitRecorded: onCommitRecorded,
  CommitApproved: onCommitApproved,
  DeploymentRecorded: ({ counters }, { data }) => (counters.lastDeployedCommitId = data.commitId),
  BundleImported: onBundleImported,
  LineageRecorded: onLineageRecorded,
  TombstoneRecorded: onTombstoneRecorded,
  ApprovalRequired: ({ counters }) => (counters.needsApproval = true),
  ApprovalLifted: ({ counters }) => (counters.needsApproval = false),
  LogRestored: () => undefined,
  ForeignEventSkipped: () => undefined,
  RequestChangedNothing: () => undefined,
};

export const isEventType = (type: string): type is EventType => Object.hasOwn(EFFECTS, type);

/** Applies one event of today's version. It judges nothing: the event has happened. */
export function evolve<Type extends EventType>(catalog: WritableCatalog, event: PlacedEvent<Type>): void {
  catalog.counters.position = event.sequence;
  EFFECTS[event.type](catalog, event);
}

function onCommitRecorded(catalog: WritableCatalog, event: PlacedEvent<'CommitRecorded'>): void {
  const { logId, sequence: position, time, userId } = event;
  const { commitId: id, ...details } = event.data;
  const defaults = { dutyCount: 0, moduleCount: 0, source: null, revertedCommitId: null, approvals: [] };
  catalog.counters.lastCommitId = id;
  catalog.saveCommit({ id, logId, position, time, userId, ...defaults, ...details });
}

function onCommitApproved(catalog: WritableCatalog, event: PlacedEvent<'CommitApproved'>): void {
  const { data, userId, sequence: position, time } = event;
  const commit = catalog.commit(data.commitId)!;
  const others = commit.approvals.filter((approval) => approval.userId !== userId);
  catalog.saveCommit({ ...commit, approvals: [...others, { userId, position, time, comment: data.private.comment }] });
}
