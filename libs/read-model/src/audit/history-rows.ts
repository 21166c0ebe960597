import { asObjectEvent, moveOf, type ObjectEvent, type PlacedEvent, type Stage } from '#catalog';
import type { AuditEntry } from '#contract';
import { STILL } from '../access/schema.js';
import type { Sql } from '../sql.js';

/** What an event is about. */
export interface HistoryRow {
  type: AuditEntry['objectType'];
  id: number;
  name: string | null;
  reason?: string | null;
  commitId?: number | null;
  stage?: Stage;
  subjectId?: number;
  version?: object | null;
}

const USERNAME = `SELECT username FROM users WHERE id = ? AND until = ${STILL}`;
/** The role may have been deleted since it was assigned. */
const ROLE_NAME = 'SELECT name FROM deployed_roles WHERE id = ? ORDER BY until DESC';
const MESSAGE = "SELECT state ->> '$.message' FROM commits WHERE id = ?";

/** For an event that has just been applied. One that only notes lineage or an idempotency key changes nothing, and has no row. */
export function historyRowOf(event: PlacedEvent, sql: Sql): HistoryRow | undefined {
  const about = asObjectEvent(event);
  if (about) return objectRow(about);

  const nameBy = (query: string, id: number): string | null => sql.row<[string]>(query, id)?.[0] ?? null;
  const commitRow = (id: number, facts: object): HistoryRow => ({
    type: 'commit',
    id,
    name: nameBy(MESSAGE, id),
    commitId: id,
    version: facts,
  });

  const companyRow = (facts: object): HistoryRow => ({
    type: 'company',
    id: event.sequence,
    name: null,
    version: facts,
  });

  switch (event.type) {
    case 'UserCreated':
    case 'UserUpdated':
    case 'UserStatusChanged': {
      const { subjectUserId: id } = event.data;
      return { type: 'user', id, name: nameBy(USERNAME, id), subjectId: id };
    }
    case 'AssignmentCreated':
    case 'AssignmentUpdated':
    case 'AssignmentEnded': {
      const { userAssignmentId: id, roleId, subjectUserId: subjectId } = event.data;
      const reason = event.type === 'AssignmentEnded' ? event.data.reason : null;
      return { type: 'userAssignment', id, name: nameBy(ROLE_NAME, roleId), subjectId, reason };
    }
    case 'CommitRecorded': {
      const { commitId, templateCount, dutyCount, moduleCount, revertedCommitId } = event.data;
      return commitRow(commitId, { templateCount, dutyCount, moduleCount, revertedCommitId });
    }
    case 'CommitApproved':
      return commitRow(event.data.commitId, { comment: event.data.private.comment });
    case 'DeploymentRecorded':
      return commitRow(event.data.commitId, { createsViolations: event.data.createsViolations });
    case 'BundleImported': {
      const { source, sourceCommitId, commitId, stage = 'deployed', awaitedCommitId, createsViolations } = event.data;
      const version = { sourceCommitId, stage, awaitedCommitId, createsViolations };
      return { type: 'import', id: event.sequence, name: source?.company ?? null, commitId, version };
    }
    case 'ApprovalRequired':
      return companyRow({});
    case 'ApprovalLifted':
      return companyRow({ reason: event.data.private.reason });
    case 'LogRestored': {
      const { reason, ...version } = event.data;
      return { type: 'log', id: event.sequence, name: null, reason, version };
    }
    default:
      return undefined;
  }
}

function objectRow(about: ObjectEvent): HistoryRow {
  const { type, id, data } = about;
  const { stage, version } = moveOf(about) ?? {};
  const reason = 'reason' in data ? data.reason : stage ? null : 'import';
  return { type, id, name: data.name, reason, commitId: 'commitId' in data ? data.commitId : null, stage, version };
}
