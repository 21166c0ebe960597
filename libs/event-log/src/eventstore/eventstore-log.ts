import { Denials } from '../denials.js';
import type { EventLog, Register, Rivals } from '../event-log.js';
import { byteSize, type RecordedEvent } from '../recorded-event.js';
import { appendUntilKnown } from './append-until-known.js';
import { Aside } from './aside.js';
import { CompanyStream, type OwnPage } from './company-stream.js';
import { Connection } from './connection.js';
import { entryOf, eventOf, isOwn } from './entries.js';
import { ForeignEvents } from './foreign-events.js';
import { LargeChanges } from './large-changes.js';
import { APPEND_BYTES } from './node-client.js';
import { Proofs } from './proofs.js';
import { Registers } from './registers.js';
import { skipForeignEvents, type Skipped } from './skip-foreign-events.js';
import { assertHidesNothing } from './stream-metadata.js';
import { StreamNames } from './stream-names.js';
import { StreamRivals } from './stream-rivals.js';
import { Turns } from './turns.js';

const MANY_EVENTS = 1000;

interface Company {
  stream: CompanyStream;
  largeChanges: LargeChanges;
  rivals: Rivals;
  /** The highest sequence that its stream has shown or acknowledged. */
  seen: number;
}

/**
 * A deposed leader answers reads from its old state. What it shows is true, but not where it says that a stream ends.
 * So an end that a caller may act on is first proved, by an append. Any other read only has to keep up with the last.
 */
export class EventStoreLog implements EventLog {
  readonly denials = new Denials();
  private readonly connection: Connection;
  private readonly names: StreamNames;
  private readonly proofs: Proofs;
  private readonly registers: Registers;
  private readonly companies = new Map<string, Company>();

  constructor(url: string, streamPrefix: string) {
    this.connection = new Connection(url);
    this.names = new StreamNames(streamPrefix);
    this.proofs = new Proofs(this.names.register('quorum'), this.denials);
    this.registers = new Registers(this.connection, this.names, this.proofs);
  }

  async append(company: string, events: RecordedEvent[], bytes = byteSize(events)): Promise<'appended' | 'conflict'> {
    const { stream, largeChanges } = this.of(company);
    const outcome = await (bytes > APPEND_BYTES
      ? largeChanges.append(events)
      : this.appendAtOnce(stream, events, bytes));
    if (outcome === 'appended') this.noteSeen(company, events.at(-1)!.sequence);
    return outcome;
  }

  async read(company: string, after: number, limit: number, maxBytes?: number): Promise<RecordedEvent[]> {
    const own = this.of(company);
    const { stream, seen } = own;
    const fallsShort = ({ isAtEnd, entries }: OwnPage): boolean => isAtEnd && after + entries.length < seen;
    const { entries } = await this.connection.ask(async (node) => {
      let page = await stream.read(node, after, limit, maxBytes);
      // Whoever reads one event asks whether it is there.
      if (fallsShort(page) || (page.isAtEnd && limit === 1)) {
        await this.proofs.ask(node);
        page = await stream.read(node, after, limit, maxBytes);
        if (fallsShort(page)) own.seen = after + page.entries.length;
      }
      return page;
    });

    this.noteSeen(company, entries.at(-1)?.sequence ?? 0);
    return entries.map(eventOf);
  }

  async head(company: string): Promise<number> {
    const head = await this.connection.ask(async (node) => {
      await this.proofs.ask(node);
      return this.of(company).stream.head(node);
    });
    this.noteSeen(company, head);
    return head;
  }

  apparentHead(company: string): Promise<number> {
    return this.connection.ask((node) => this.of(company).stream.head(node));
  }

  watch(company: string, onGrowth: (head: number) => void): () => void {
    return this.connection.watch(this.names.company(company), (entry) => {
      const changeEnd = isOwn(entry) ? entry.metadata.changeEnd : entry.sequence;
      onGrowth(changeEnd);
      // To receive an event costs as much as to read it, and the rest of this change would tell nothing new.
      return changeEnd - entry.sequence > MANY_EVENTS ? 'pause' : undefined;
    });
  }

  rivalsIn(company: string): Rivals {
    return this.of(company).rivals;
  }

  readRegister<Value>(name: string): Promise<Register<Value>> {
    return this.registers.read(name);
  }

  writeRegister(name: string, revision: number, value: object): Promise<boolean> {
    return this.registers.write(name, revision, value);
  }

  skipForeignEvents(company: string, logId: string): Promise<Skipped> {
    return skipForeignEvents(this.connection, this.registers, this.of(company).stream, logId);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async appendAtOnce(
    { name }: CompanyStream,
    events: RecordedEvent[],
    bytes: number,
  ): Promise<'appended' | 'conflict'> {
    // The server would take the append, and bring a deleted stream back without its earlier events.
    await this.connection.ask((node) => assertHidesNothing(node, name));
    return appendUntilKnown(this.connection, name, events[0]!.sequence - 1, events.map(entryOf), bytes);
  }

  private noteSeen(company: string, sequence: number): void {
    const own = this.of(company);
    own.seen = Math.max(sequence, own.seen);
  }

  private of(company: string): Company {
    const known = this.companies.get(company);
    if (known) return known;

    const { connection, names, registers, denials } = this;
    const interrupted = new Aside(connection, names.aside(`interrupted-${company}`));
    const foreign = new ForeignEvents(registers, `skipped-${company}`, interrupted);
    const stream = new CompanyStream(names.company(company), new Aside(connection, names.aside(company)), foreign);
    const largeChanges = new LargeChanges(connection, stream);
    const rivals = new StreamRivals(company, largeChanges, new Turns(registers, company), denials);
    this.companies.set(company, { stream, largeChanges, rivals, seen: 0 });
    return this.of(company);
  }
}
