import { EventStoreDBClient, StreamNotFoundError, type EventData } from '@eventstore/db-client';

/** An operator, or another program, with a client of their own. It works on real nodes and on the stand-in alike. */
export class Outsider {
  private readonly client: EventStoreDBClient;
  /** Given only to select plain Append. */
  private readonly options = { credentials: { username: 'admin', password: 'unused' } };

  constructor(url: string) {
    this.client = EventStoreDBClient.connectionString(url);
  }

  append(stream: string, ...events: EventData[]) {
    return this.client.appendToStream(stream, events, this.options);
  }

  setMetadata(stream: string, metadata: { maxAge?: number; maxCount?: number; truncateBefore?: number }) {
    return this.client.setStreamMetadata(stream, metadata, this.options);
  }

  /** What the stream's metadata does not hide. */
  async read(stream: string, after = 0) {
    const events = [];
    try {
      for await (const { event } of this.client.readStream(stream, { fromRevision: BigInt(after) })) events.push(event);
    } catch (error) {
      if (!(error instanceof StreamNotFoundError)) throw error;
    }
    return events;
  }

  async typesIn(stream: string) {
    return (await this.read(stream)).map(({ type }) => type);
  }

  close() {
    return this.client.dispose();
  }
}
