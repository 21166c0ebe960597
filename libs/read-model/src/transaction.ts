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
/** For this long, a key is refused for another request. Its own is a repeat for good, since no clock may undo that. */
const KEY_RESERVED_MS = 24 * 60 * 60 * 1000;

/** The projection proper: what each event does to the tables, within one write transaction. */
export class ReadModelTransaction implements Transaction<StoredCatalog> {
  private lastEvent: RecordedEvent | undefined;
  private lastAuthorId: number | undefined;
  /** The company's time of the last event. */
  private time = '';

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

  keyedChange({ clientId, key, requestHash }: Idempotency, now: string): KeyedChange | undefined {
    const sql = `SELECT request_hash, first_sequence, last_sequence FROM keyed_changes
      WHERE client_id = ? AND key = ? AND (request_hash = ? OR time >= ?)`;
    const reservedSince = new Date(Date.parse(now) - KEY_RESERVED_MS).toISOString();
    const row = this.catalog.sql.row<[string, number, number]>(sql, clientId, key, requestHash, reservedSince);
    return row && { requestHash: row[0], firstSequence: row[1], lastSequence: row[2] };
  }

  clear(): void {
    const { sql } = this.catalog;
    for (const [table] of sql.rows<[string]>("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
      sql.database.exec(`DELETE FROM "${table}"`);
    }
    this.lastEvent = this.lastAuthorId = undefined;
    this.catalog.loadProgress();
  }

  keep(): void {
    if (this.lastEvent) this.catalog.saveProgress();
    this.commit();
  }

  private applyOne(event: RecordedEvent): void {
    const { catalog } = this;
    if (event.time !== this.lastEvent?.time) this.time = catalog.moments.record(event);
    const dated = this.time === event.time ? event : { ...event, time: this.time };
    for (const current of dated.schemaVersion === 1 ? upcast(catalog, dated) : [dated]) {
      evolve(catalog, current);
      catalog.history.record(current);
    }
    this.recordAuthors(event);
    if (event.userId >= FIRST_PERSON_ID) this.recordWriter(event);
    if (event.idempotency) this.recordKey(dated, event.idempotency);
    catalog.checkpoint = checkpointAt(event);
    this.lastEvent = event;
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
    const sql = 'INSERT OR REPLACE INTO keyed_changes VALUES (?, ?, ?, ?, ?, ?)';
    this.catalog.sql.run(sql, clientId, key, time, requestHash, sequence, changeEnd);
  }
}
