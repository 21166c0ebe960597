import { Refusal, versionIn, type EventType, type Reason, type Stage, type Version } from '#catalog';
import type { RecordedEvent } from '#event-log';
import { parsed, stored, type Sql } from '../sql.js';

export interface HistoryEntry {
  sequence: number;
  type: EventType;
  time: string;
  userId: number;
  reason: Reason | null;
  commitId: number | null;
  /** The version that the event replaced and the one that it left, at the stage that it concerns. */
  from: Version | null;
  to: Version | null;
}

export interface Commit {
  id: number;
  /** The sequence of its `CommitRecorded` event. */
  sequence: number;
  logId: string;
  time: string;
  userId: number;
  message: string;
  templateCount: number;
}

export const COMMIT_JSON = `json_object('id', id, 'sequence', sequence, 'logId', log_id, 'time', time,
  'userId', user_id, 'message', message, 'templateCount', template_count)`;

export const HISTORY_ENTRY_JSON = `json_object('sequence', sequence, 'type', type, 'time', time, 'userId', user_id,
  'reason', reason, 'commitId', commit_id, 'to', json(version), 'from', json((
    SELECT version FROM history AS earlier
    WHERE template_id = history.template_id AND stage = history.stage AND sequence < history.sequence
    ORDER BY sequence DESC LIMIT 1)))`;

/** Who did what, and when. The rules never ask for this. */
export class History {
  constructor(private readonly sql: Sql) {}

  record(event: RecordedEvent): void {
    switch (event.type) {
      case 'RoleTemplateCreated':
      case 'RoleTemplateUpdated':
        return this.add(event, event.data.reason, null, 'working', versionIn(event.data));
      case 'RoleTemplateDeleted':
        return this.add(event, event.data.reason, null, 'working', null);
      case 'RoleTemplateCommitted':
        return this.add(event, null, event.data.commitId, 'committed', event.data.version);
      case 'RoleTemplateDeployed':
        return this.add(event, null, event.data.commitId, 'deployed', event.data.version);
      case 'RoleTemplateImported':
        return this.add(event, 'import', null, null, null);
      case 'CommitRecorded': {
        const { sequence, logId, time, userId, data } = event;
        const sql = 'INSERT INTO commits VALUES (?, ?, ?, ?, ?, ?, ?)';
        return this.sql.run(sql, data.commitId, sequence, logId, time, userId, data.message, data.templateCount);
      }
      default:
    }
  }

  recordAuthor(userId: number): void {
    this.sql.run('INSERT OR IGNORE INTO authors VALUES (?)', userId);
  }

  hasAuthor(userId: number): boolean {
    return this.sql.row('SELECT 1 FROM authors WHERE user_id = ?', userId) !== undefined;
  }

  commit(id: number): Commit {
    const commit = this.sql.json<Commit>(`SELECT ${COMMIT_JSON} FROM commits WHERE id = ?`, id);
    if (!commit) throw new Refusal('commitNotFound', [id]);
    return commit;
  }

  /** The sequence of a template's last event at or before a time. */
  positionAt(templateId: number, time: string): number | undefined {
    const sql = 'SELECT sequence FROM history WHERE template_id = ? AND time <= ? ORDER BY sequence DESC';
    return this.sql.row<[number]>(sql, templateId, time)?.[0];
  }

  versionAt(templateId: number, stage: Stage, position: number): Version | null {
    const sql =
      'SELECT version FROM history WHERE template_id = ? AND stage = ? AND sequence <= ? ORDER BY sequence DESC';
    return parsed(this.sql.row<[string | null]>(sql, templateId, stage, position)?.[0]);
  }

  private add(
    { sequence, type, time, userId, data }: RecordedEvent & { data: { roleTemplateId: number } },
    reason: Reason | null,
    commitId: number | null,
    stage: Stage | null,
    version: Version | null,
  ): void {
    const sql = 'INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)';
    this.sql.run(sql, sequence, data.roleTemplateId, type, time, userId, reason, commitId, stage, stored(version));
  }
}
