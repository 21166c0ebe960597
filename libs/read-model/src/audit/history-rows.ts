import { asObjectEvent, moveOf } from '#catalog';
import type { AccessEventData, AssignmentId, EventType, ObjectEvent, ObjectEventType, PlacedEvent } from '#catalog';
import type { Stage } from '#catalog';
import type { AuditEntry } from '#contract';
import { STILL } from '../access-schema.js';
import type { Sql } from '../sql.js';

/** What an event is about. */
interface HistoryRow {
  type: AuditEntry['objectType'];
  id: number;
  name?: string | null;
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

/** The audit withholds a row by its `subjectId`, so one about a person must have it. */
type PersonRow = HistoryRow & { subjectId: number };

type RowOf<Type extends EventType, Row = HistoryRow | undefined> = (event: PlacedEvent<Type>, sql: Sql) => Row;

/** The entries of these are shown only to those who may read about people. */
export const ROWS_OF_PEOPLE: { [Type in keyof AccessEventData]: RowOf<Type, PersonRow> } = {
  UserCreated: userRow,
  UserUpdated: userRow,
  UserStatusChanged: userRow,
  AssignmentCreated: assignmentRow,
  AssignmentUpdated: assignmentRow,
  AssignmentEnded: (event, sql) => ({ ...assignmentRow(event, sql), reason: event.data.reason }),
};

/** The audit entry of each type of event that is not about a template, a duty or a module. */
const ROWS: { [Type in Exclude<EventType, ObjectEventType>]: RowOf<Type> } = {
  ...ROWS_OF_PEOPLE,
  CommitRecorded: ({ data: { commitId, templateCount, dutyCount, moduleCount, revertedCommitId } }, sql) =>
    commitRow(sql, commitId, { templateCount, dutyCount, moduleCount, revertedCommitId }),
  CommitApproved: ({ data }, sql) => commitRow(sql, data.commitId, { comment: data.private.comment }),
  DeploymentRecorded: ({ data }, sql) => commitRow(sql, data.commitId, { createsViolations: data.createsViolations }),
  BundleImported: ({ sequence: id, data }) => {
    const { source, sourceCommitId, commitId, stage = 'deployed', awaitedCommitId, createsViolations } = data;
    const version = { sourceCommitId, stage, awaitedCommitId, createsViolations };
    return { type: 'import', id, name: source?.company, commitId, version };
  },
  ApprovalRequired: ({ sequence: id }) => ({ type: 'company', id, version: {} }),
  ApprovalLifted: ({ sequence: id, data }) => ({ type: 'company', id, version: { reason: data.private.reason } }),
  LogRestored: ({ sequence: id, data: { reason, ...version } }) => ({ type: 'log', id, reason, version }),
  ForeignEventSkipped: ({ sequence: id, data }) => ({ type: 'company', id, version: data }),

  // These only note lineage or an idempotency key, and change nothing that an auditor would see.
  LineageRecorded: () => undefined,
  TombstoneRecorded: () => undefined,
  RequestChangedNothing: () => undefined,
};

/** For an event that has just been applied. */
export function historyRowOf(event: PlacedEvent, sql: Sql): HistoryRow | undefined {
  const about = asObjectEvent(event);
  return about ? objectRow(about) : ROWS[event.type as keyof typeof ROWS](event as never, sql);
}

const nameBy = (sql: Sql, query: string, id: number): string | undefined => sql.row<[string]>(query, id)?.[0];

function userRow({ data: { subjectUserId: id } }: { data: { subjectUserId: number } }, sql: Sql): PersonRow {
  return { type: 'user', id, name: nameBy(sql, USERNAME, id), subjectId: id };
}

function assignmentRow({ data }: { data: AssignmentId & { subjectUserId: number } }, sql: Sql): PersonRow {
  const { userAssignmentId: id, roleId, subjectUserId: subjectId } = data;
  return { type: 'userAssignment', id, name: nameBy(sql, ROLE_NAME, roleId), subjectId };
}

function commitRow(sql: Sql, id: number, facts: object): HistoryRow {
  return { type: 'commit', id, name: nameBy(sql, MESSAGE, id), commitId: id, version: facts };
}

function objectRow(about: ObjectEvent): HistoryRow {
  const { type, id, data } = about;
  const { stage, version } = moveOf(about) ?? {};
  const reason = 'reason' in data ? data.reason : stage ? null : 'import';
  return { type, id, name: data.name, reason, commitId: 'commitId' in data ? data.commitId : null, stage, version };
}
