import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { EventLog, Register } from '../event-log.js';
import { IDENTITY_REGISTER } from '../identity-register.js';
import { LogError } from '../log-error.js';
import { byteSize, recordedEvent, storedMetadata, type RecordedEvent, type StoredMetadata } from '../recorded-event.js';
import { Connection } from './connection.js';
import { WrongNode, type NewEntry, type NodeClient, type Page } from './node-client.js';

const RETRY_PAUSES_MS = [50, 200, 500];
const RETRY_FOR_MS = 4000;

const companyStream = (company: string): string => `rolebook-${company}`;
const registerStream = (name: string): string => `rolebook_register-${name}`;

/**
 * A deposed leader answers reads from its old state. What it shows is true, but not where it says that a stream ends.
 * So an end that a caller may act on is first proved, by an append. Any other read only has to keep up with the last.
 */
export class EventStoreLog implements EventLog {
  readonly isOptimistic = true;
  private readonly connection: Connection;
  /** The highest sequence that each company's stream has shown or acknowledged. */
  private readonly seen = new Map<string, number>();

  constructor(url: string) {
    this.connection = new Connection(url);
  }

  async append(company: string, events: RecordedEvent[], bytes = byteSize(events)): Promise<'appended' | 'conflict'> {
    const stream = companyStream(company);
    const entries = events.map((event) => {
      const { id, type, data } = event;
      return { id, type, data, metadata: storedMetadata(event) };
    });
    // The server would take the append, and bring a deleted stream back without its earlier events.
    await this.connection.ask((node) => assertWhole(node, stream));
    const outcome = await this.appendUntilKnown(stream, events[0]!.sequence - 1, entries, bytes);
    if (outcome === 'appended') this.noteSeen(company, events.at(-1)!.sequence);
    return outcome;
  }

  async read(company: string, after: number, limit: number, maxBytes?: number): Promise<RecordedEvent[]> {
    const stream = companyStream(company);
    const seen = this.seen.get(company) ?? 0;
    const entries = await this.connection.ask(async (node) => {
      const readPage = async (): Promise<Page> => {
        const page = await node.read(stream, after, limit, maxBytes);
        if (page.entries.length === 0) await assertWhole(node, stream);
        return page;
      };
      const fallsShort = ({ isAtEnd, entries }: Page): boolean => isAtEnd && after + entries.length < seen;

      let page = await readPage();
      // Whoever reads one event asks whether it is there.
      if (fallsShort(page) || (page.isAtEnd && limit === 1)) {
        await node.proveCurrent().catch(unlessReadOnly);
        page = await readPage();
        if (fallsShort(page)) this.seen.set(company, after + page.entries.length);
      }
      return page.entries;
    });

    this.noteSeen(company, entries.at(-1)?.sequence ?? 0);
    return entries.map(({ sequence, id, type, data, metadata }, index) => {
      if (sequence !== after + index + 1) throw new LogError('streamDeleted', [stream]);
      return recordedEvent(sequence, id, type, data, (metadata ?? {}) as StoredMetadata);
    });
  }

  async head(company: string): Promise<number> {
    const head = await this.connection.ask(async (node) => {
      await node.proveCurrent().catch(unlessReadOnly);
      return headOn(node, companyStream(company));
    });
    this.noteSeen(company, head);
    return head;
  }

  apparentHead(company: string): Promise<number> {
    return this.connection.ask((node) => headOn(node, companyStream(company)));
  }

  watch(company: string, onGrowth: (head: number) => void): () => void {
    return this.connection.watch(companyStream(company), onGrowth);
  }

  async readRegister<Value>(name: string): Promise<Register<Value>> {
    const stream = registerStream(name);
    const entry = await this.connection.ask(async (node) => {
      // Once for each connection will do: the node then has all that this instance has seen, here or on another.
      if (!node.wasProved) await node.proveCurrent().catch(unlessReadOnly);
      return node.last(stream);
    });
    return { revision: entry?.sequence ?? 0, value: entry?.data as Value | undefined };
  }

  async writeRegister(name: string, revision: number, value: object): Promise<boolean> {
    const stream = registerStream(name);
    // Whoever may not prove that events were lost must not renew the log id.
    if (name === IDENTITY_REGISTER) await this.connection.ask((node) => node.proveCurrent());
    if (revision === 0) await this.connection.ask((node) => node.keepOnlyLast(stream));
    // The id is fresh, or the store would take a rival's write for a repeat of this one and let both succeed.
    const entry = { id: randomUUID(), type: 'RegisterWritten', data: value };
    return (await this.appendUntilKnown(stream, revision, [entry])) === 'appended';
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private noteSeen(company: string, sequence: number): void {
    this.seen.set(company, Math.max(sequence, this.seen.get(company) ?? 0));
  }

  // An attempt without an answer may have landed. Keeping its ids and position lets the store recognise the repeat.
  private async appendUntilKnown(
    stream: string,
    after: number,
    entries: NewEntry[],
    bytes = 0,
  ): Promise<'appended' | 'conflict'> {
    const giveUpAt = performance.now() + RETRY_FOR_MS;
    let mayHaveLanded = false;
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.connection.attempt(async (node) => {
          const last = await node.append(stream, after, entries, bytes);
          if (last === after + entries.length) return 'appended';
          // Only a stream that was deleted goes on from another place than was asked.
          if (last !== 'conflict') throw new LogError('streamDeleted', [stream]);
          return mayHaveLanded ? outcomeOfEarlierAttempt(node, stream, after, entries[0]!.id) : 'conflict';
        });
      } catch (error) {
        const isRefusal = error instanceof LogError;
        if (isRefusal && (!mayHaveLanded || error.code === 'changeTooLarge')) throw error;
        mayHaveLanded ||= !(error instanceof WrongNode);

        const pause = RETRY_PAUSES_MS[attempt];
        if (isRefusal || pause === undefined || performance.now() > giveUpAt) {
          throw new LogError(mayHaveLanded ? 'outcomeUnknown' : 'logUnavailable', [], error);
        }
        await sleep(pause);
      }
    }
  }
}

/** To mistake our own first attempt for a rival's would apply the change twice, so look. */
async function outcomeOfEarlierAttempt(
  node: NodeClient,
  stream: string,
  after: number,
  firstId: string,
): Promise<'appended' | 'conflict'> {
  const [inOurPlace] = (await node.read(stream, after, 1)).entries;
  if (!inOurPlace) throw new Error(`The node refused an append to ${stream}, yet holds nothing in its place`);
  return inOurPlace.id === firstId ? 'appended' : 'conflict';
}

/** A user who may only read has to take the node's word. */
function unlessReadOnly(error: unknown): void {
  if (!(error instanceof LogError && error.code === 'logWriteDenied')) throw error;
}

async function headOn(node: NodeClient, stream: string): Promise<number> {
  const [last] = await Promise.all([node.last(stream), assertWhole(node, stream)]);
  return last?.sequence ?? 0;
}

/** Deleting or truncating a stream sets `$tb` in its metadata. Its reads then look like those of a log that lost events. */
async function assertWhole(node: NodeClient, stream: string): Promise<void> {
  const metadata = (await node.last(`$$${stream}`))?.data as { $tb?: number } | undefined;
  if (metadata?.$tb) throw new LogError('streamDeleted', [stream]);
}
