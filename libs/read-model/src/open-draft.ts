import { evolve } from '#catalog';
import {
  checkpointAt,
  type Checkpoint,
  type Draft,
  type Idempotency,
  type KeyedChange,
  type RecordedEvent,
} from '#event-log';
import type { View } from './view.js';

const KEY_LIFE_MS = 24 * 60 * 60 * 1000;

const oldestLiveKey = (now: string): string => new Date(Date.parse(now) - KEY_LIFE_MS).toISOString();

/** The projection proper: what each event does to the tables, within one write transaction. */
export class OpenDraft implements Draft<View> {
  private lastEvent: RecordedEvent | undefined;

  constructor(
    readonly view: View,
    private readonly commit: () => void,
  ) {
    view.loadProgress();
  }

  get checkpoint(): Checkpoint {
    return this.view.checkpoint;
  }

  apply(events: RecordedEvent[]): void {
    this.view.evolving(() => events.forEach((event) => this.applyOne(event)));
  }

  keyedChange(clientId: string, key: string, now: string): KeyedChange | undefined {
    const sql = `SELECT request_hash, first_sequence, last_sequence FROM keyed_changes
      WHERE client_id = ? AND key = ? AND time >= ?`;
    const row = this.view.sql.row<[string, number, number]>(sql, clientId, key, oldestLiveKey(now));
    return row && { requestHash: row[0], firstSequence: row[1], lastSequence: row[2] };
  }

  clear(): void {
    const { sql } = this.view;
    for (const [table] of sql.rows<[string]>("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
      sql.database.exec(`DELETE FROM "${table}"`);
    }
    this.lastEvent = undefined;
    this.view.loadProgress();
  }

  keep(): void {
    const { view, lastEvent } = this;
    if (lastEvent) {
      view.sql.run('DELETE FROM keyed_changes WHERE time < ?', oldestLiveKey(lastEvent.time));
      view.saveProgress();
    }
    this.commit();
  }

  private applyOne(event: RecordedEvent): void {
    const { view } = this;
    evolve(view, event);
    view.history.record(event);
    if (event.userId !== this.lastEvent?.userId) view.history.recordAuthor(event.userId);
    if (event.idempotency) this.recordKey(event, event.idempotency);
    view.checkpoint = checkpointAt(event);
    this.lastEvent = event;
  }

  private recordKey({ time, sequence, changeEnd }: RecordedEvent, { clientId, key, requestHash }: Idempotency): void {
    const sql = 'INSERT OR REPLACE INTO keyed_changes VALUES (?, ?, ?, ?, ?, ?)';
    this.view.sql.run(sql, clientId, key, time, requestHash, sequence, changeEnd);
  }
}
