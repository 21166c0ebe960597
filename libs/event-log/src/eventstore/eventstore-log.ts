import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EventLog, Register } from '../event-log.js';
import { LogError } from '../log-error.js';
import { byteSize, fromStored, storedMetadata, type RecordedEvent, type StoredMetadata } from '../recorded-event.js';
import { Connection, type NewEntry } from './connection.js';

const RETRY_PAUSES_MS = [50, 200, 500];
const RETRY_FOR_MS = 4000;

const companyStream = (company: string): string => `rolebook-${company}`;
const registerStream = (name: string): string => `rolebook_register-${name}`;

export class EventStoreLog implements EventLog {
  readonly isOptimistic = true;
  private readonly connection: Connection;

  constructor(url: string) {
    this.connection = new Connection(url);
  }

  append(company: string, events: RecordedEvent[], bytes = byteSize(events)): Promise<'appended' | 'conflict'> {
    const entries = events.map((event) => {
      const { id, type, data } = event;
      return { id, type, data, metadata: storedMetadata(event) };
    });
    return this.appendUntilKnown(companyStream(company), events[0]!.sequence - 1, entries, bytes);
  }

  async read(company: string, after: number, limit: number): Promise<RecordedEvent[]> {
    const entries = await this.connection.read(companyStream(company), after, limit);
    return entries.map(({ sequence, id, type, data, metadata }, index) => {
      if (sequence !== after + index + 1) {
        throw new LogError('logUnavailable', [], new Error(`Event ${after + index + 1} of ${company} was deleted`));
      }
      return fromStored(sequence, id, type, data, (metadata ?? {}) as StoredMetadata);
    });
  }

  async head(company: string): Promise<number> {
    return (await this.connection.last(companyStream(company)))?.sequence ?? 0;
  }

  watch(company: string, onGrowth: (head: number) => void): () => void {
    return this.connection.watch(companyStream(company), onGrowth);
  }

  async readRegister<Value>(name: string): Promise<Register<Value>> {
    const entry = await this.connection.last(registerStream(name));
    return { revision: entry?.sequence ?? 0, value: entry?.data as Value | undefined };
  }

  async writeRegister(name: string, revision: number, value: object): Promise<boolean> {
    const stream = registerStream(name);
    if (revision === 0) {
      await this.connection.keepOnlyLast(stream).catch((error: unknown) => {
        throw new LogError('logUnavailable', [], error);
      });
    }
    // The id is fresh, or the store would take a rival's write for a repeat of this one and let both succeed.
    const entry = { id: randomUUID(), type: 'RegisterWritten', data: value };
    return (await this.appendUntilKnown(stream, revision, [entry])) === 'appended';
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  // An attempt without an answer may have landed. Keeping its ids and position lets the store recognise the repeat.
  private async appendUntilKnown(
    stream: string,
    after: number,
    entries: NewEntry[],
    bytes = 0,
  ): Promise<'appended' | 'conflict'> {
    const giveUpAt = performance.now() + RETRY_FOR_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        const outcome = await this.connection.append(stream, after, entries, bytes);
        if (outcome === 'appended' || attempt === 0) return outcome;

        // To mistake our own first attempt for a rival's would apply the change twice, so look.
        const [inOurPlace] = await this.connection.read(stream, after, 1);
        return inOurPlace?.id === entries[0]!.id ? 'appended' : 'conflict';
      } catch (error) {
        if (error instanceof LogError && error.code === 'changeTooLarge') throw error;
        const pause = RETRY_PAUSES_MS[attempt];
        if (pause === undefined || performance.now() > giveUpAt) throw new LogError('outcomeUnknown', [], error);
        await sleep(pause);
      }
    }
  }
}
