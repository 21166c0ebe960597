import { evolve, upcast, type Provenance } from '#catalog';
import { checkpointAt, FIRST_PERSON_ID } from '#event-log';
import type { Checkpoint, Idempotency, KeyedChange, RecordedEvent, Transaction } from '#event-log';
import { nowWithoutLeaps } from '#runtime';
import type { StoredCatalog } from './stored-catalog.js';

const SLICE = 2000;
const KEY_LIFE_MS = 24 * 60 * 60 * 1000;

/** The projection proper: what each event does to the tables, within one write transaction. */
export class ReadModelTransaction implements Transaction<StoredCatalog> {
  private lastEvent: RecordedEvent | undefined;
  private lastAuthorId: number | undefined;
  /** Only a change's first event names its client. */
  private lastClient: { userId: number; name: string; isSuccessor: boolean } | undefined;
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

  keyedChange(sent: Idempotency): KeyedChange | undefined {
    const sql = `SELECT request_hash, first_sequence, last_sequence, time FROM keyed_changes
      WHERE client_id = ? AND key = ? ORDER BY request_hash = ? DESC, first_sequence DESC LIMIT 1`;
    const row = this.catalog.sql.row<[string, number, number, string]>(sql, sent.clientId, sent.key, sent.requestHash);
    if (!row) return undefined;
    const [requestHash, firstSequence, lastSequence, time] = row;
    return { requestHash, firstSequence, lastSequence, isExpired: Date.parse(time) < nowWithoutLeaps() - KEY_LIFE_MS };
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
    if (this.lastEvent) this.catalog.saveProgress();
    this.commit();
  }

  private applyOne(event: RecordedEvent): void {
    const { catalog } = this;
    if (event.time !== this.lastEvent?.time) this.time = catalog.moments.record(event);
    const authorName = this.recordClient(event);
    const dated = this.time === event.time && !authorName ? event : { ...event, time: this.time, authorName };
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
    const sql = 'INSERT OR REPLACE INTO keyed_changes VALUES (?, ?, ?, ?, ?, ?)';
    this.catalog.sql.run(sql, clientId, key, time, requestHash, sequence, changeEnd);
  }
}
