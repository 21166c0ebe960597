import { stagesUpTo, type WritableCatalog } from '../catalog.js';
import type { PlacedEvent } from '../events.js';
import { asObjectEvent } from '../object-events.js';
import { sourceKey } from '../repository/source.js';
import { noteImportByName } from './imports-by-name.js';
import { evolveObject, recordLineage, recordTombstone } from './objects.js';
import { evolveAssignment, evolveUser } from './people.js';

/** Applies one event of today's version. It judges nothing: the event has happened. */
export function evolve(catalog: WritableCatalog, event: PlacedEvent): void {
  const { counters } = catalog;
  counters.position = event.sequence;

  switch (event.type) {
    case 'CommitRecorded': {
      const { logId, sequence: position, time, userId } = event;
      const { commitId: id, ...details } = event.data;
      const defaults = { dutyCount: 0, moduleCount: 0, source: null, revertedCommitId: null, approvals: [] };
      counters.lastCommitId = id;
      return catalog.saveCommit({ id, logId, position, time, userId, ...defaults, ...details });
    }
    case 'CommitApproved':
      return noteApproval(catalog, event);
    case 'DeploymentRecorded':
      counters.lastDeployedCommitId = event.data.commitId;
      return;
    case 'ApprovalRequired':
    case 'ApprovalLifted':
      counters.needsApproval = event.type === 'ApprovalRequired';
      return;
    case 'RequestChangedNothing':
      return;
    case 'BundleImported':
      return noteImport(catalog, event);
    case 'LogRestored':
      return;
    case 'LineageRecorded':
      return recordLineage(catalog, event);
    case 'TombstoneRecorded':
      return recordTombstone(catalog, event);
    case 'UserCreated':
    case 'UserUpdated':
    case 'UserStatusChanged':
      return evolveUser(catalog, event);
    case 'AssignmentCreated':
    case 'AssignmentUpdated':
    case 'AssignmentEnded':
      return evolveAssignment(catalog, event);
    default:
      return evolveObject(catalog, asObjectEvent(event)!, event);
  }
}

function noteApproval(catalog: WritableCatalog, event: PlacedEvent<'CommitApproved'>): void {
  const { data, userId, sequence: position, time } = event;
  const commit = catalog.commit(data.commitId)!;
  const others = commit.approvals.filter((approval) => approval.userId !== userId);
  catalog.saveCommit({ ...commit, approvals: [...others, { userId, position, time, comment: data.private.comment }] });
}

function noteImport(catalog: WritableCatalog, event: PlacedEvent<'BundleImported'>): void {
  const { source, sourceCommitId: commitId, formatVersion = 1, stage = 'deployed', unsettled } = event.data;
  if (formatVersion === 1) noteImportByName(catalog, event);
  if (!source || commitId === null) return;

  for (const reached of stagesUpTo(stage)) {
    // An earlier agreement still holds, since all that this import did counts as drift from it.
    const earlier = catalog.lastImport(sourceKey(source), reached)?.agreement ?? null;
    const agreement = unsettled ? { commitId, position: event.sequence, unsettled } : earlier;
    catalog.saveImport(sourceKey(source), reached, { commitId, agreement });
  }
}
