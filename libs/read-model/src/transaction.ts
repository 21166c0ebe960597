import { evolve, upcast, type Provenance } from '#catalog';
import {
  checkpointAt,
  FIRST_PERSON_ID,
  type Checkpoint,
  type Transaction,
  type Idempotency,
  type KeyedChange,
  type RecordedEvent,
} from '#event-log';
import type { StoredCatalog } from './stored-catalog.js';

const SLICE = 2000;
const KEY_LIFE_MS = 24 * 60 * 60 * 1000;

const oldestLiveKey = (now: string): string => new Date(Date.parse(now) - KEY_LIFE_MS).toISOString();

/** The projection proper: what each event does to the tables, within one write transaction. */
export class ReadModelTransaction implements Transaction<StoredCatalog> {
  private lastEvent: RecordedEvent | undefined;
  private lastAuthorId: number | undefined;
  /** Only a change's first event names its client. */
  private lastClient: { userId: number; name: string; isSuccessor: boolean } | undefined;
  /** More than it adds, but never a whole busy day's at once. */
  private keysToExpire = 1000;

  constructor(
    readonly catalog: StoredCatalog,
    private readonly commit: () => void,
  ) {
    catalog.loadProgress();
  }

  get checkpoint(): Checkpoint {
    return this.catalog.checkpoint;
  }

  apply(events: RecordedEvent[]): void {
    // The objects that events touch are held until they are written, so a large change goes in slices.
    for (let start = 0; start < events.length; start += SLICE) {
      this.catalog.evolving(() => events.slice(start, start + SLICE).forEach((event) => this.applyOne(event)));
    }
  }

  keyedChange(clientId: string, key: string, now: string): KeyedChange | undefined {
    const sql = `SELECT request_hash, first_sequence, last_sequence FROM keyed_changes
      WHERE client_id = ? AND key = ? AND time >= ?`;
    const row = this.catalog.sql.row<[string, number, number]>(sql, clientId, key, oldestLiveKey(now));
    return row && { requestHash: row[0], firstSequence: row[1], lastSequence: row[2] };
  }

  clear(): void {
    const { sql } = this.catalog;
    for (const [table] of sql.rows<[string]>("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
      sql.database.exec(`DELETE FROM "${table}"`);
    }
    this.lastEvent = this.lastAuthorId = this.lastClient = undefined;
    this.catalog.loadProgress();
  }

  keep(): void {
    const { catalog, lastEvent } = this;
    if (lastEvent) {
      const expired = 'SELECT rowid FROM keyed_changes WHERE time < ? LIMIT +?';
      catalog.sql.run(
        `DELETE FROM keyed_changes WHERE rowid IN (${expired})`,
        oldestLiveKey(lastEvent.time),
        this.keysToExpire,
      );
      catalog.saveProgress();
    }
    this.commit();
  }

  private applyOne(event: RecordedEvent): void {
    const { catalog } = this;
    const authorName = this.recordClient(event);
    for (const current of event.schemaVersion === 1 ? upcast(catalog, event) : [event]) {
      evolve(catalog, authorName === undefined ? current : { ...current, authorName });
      catalog.history.record(current);
      catalog.timeline.recordMoment(current);
    }
    this.recordAuthors(event);
    if (event.userId >= FIRST_PERSON_ID) this.recordWriter(event);
    if (event.idempotency) this.recordKey(event, event.idempotency);
    catalog.checkpoint = checkpointAt(event);
    this.lastEvent = event;
  }

  /** Gives the client's name, if its id alone would stand for an earlier one. */
  private recordClient({ userId, client, sequence }: RecordedEvent): string | undefined {
    if (userId !== this.lastClient?.userId) this.lastClient = undefined;
    if (client && client.name !== this.lastClient?.name) {
      const isSuccessor = this.catalog.history.recordClientName(userId, client.name, sequence);
      this.lastClient = { userId, name: client.name, isSuccessor };
    }
    return this.lastClient?.isSuccessor ? this.lastClient.name : undefined;
  }

  private recordAuthors({ userId, data }: RecordedEvent): void {
    const { authors = [], earlierAuthors = [] } = data as Provenance;
    for (const author of [{ userId }, ...authors, ...earlierAuthors]) {
      if (author.userId !== this.lastAuthorId) this.catalog.history.recordAuthor((this.lastAuthorId = author.userId));
    }
  }

  private recordWriter({ userId, person }: RecordedEvent): void {
    if (person || userId !== this.lastEvent?.userId) this.catalog.history.recordWriter(userId, person);
  }

  private recordKey({ time, sequence, changeEnd }: RecordedEvent, { clientId, key, requestHash }: Idempotency): void {
    this.keysToExpire++;
    const sql = 'INSERT OR REPLACE INTO keyed_changes VALUES (?, ?, ?, ?, ?, ?)';
    this.catalog.sql.run(sql, clientId, key, time, requestHash, sequence, changeEnd);
  }
}
