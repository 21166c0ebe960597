import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';
import { chunksByBytes } from '../chunks.js';
import { LogError } from '../log-error.js';
import type { RecordedEvent } from '../recorded-event.js';
import type { Connection } from './connection.js';
import { entryOf, type OwnEntry } from './entries.js';
import { APPEND_BYTES, type Entry, type NodeClient } from './node-client.js';
import { assertHidesNothing, keepFrom } from './stream-metadata.js';

/** Leaves room in an append for the metadata that is added to a part. */
const PART_BYTES = APPEND_BYTES - 16 * 1024;
const [PART, CLEARED] = ['ChangePart', 'AsideCleared'];

/** The events of one append to the company's stream. */
interface Part {
  /** Their entries, as a gzipped JSON array. */
  data: Uint8Array;
  metadata: {
    changeId: string;
    /** The position that the change was decided at. */
    after: number;
    partCount: number;
    /** The sequences of the part's own events. */
    first: number;
    last: number;
  };
}

const compress = promisify(gzip);

/** A change that is too large for one append. It stays compressed, in about a tenth of its size. */
export class LargeChange {
  static async of(events: RecordedEvent[]): Promise<LargeChange> {
    const { id: changeId, sequence } = events[0]!;
    const parts: Part[] = [];
    for (const texts of chunksByBytes(entryTexts(events), (text) => Buffer.byteLength(text) + 1, PART_BYTES)) {
      const first = (parts.at(-1)?.metadata.last ?? sequence - 1) + 1;
      const metadata = { changeId, after: sequence - 1, partCount: 0, first, last: first + texts.length - 1 };
      parts.push({ data: await compress(`[${texts.join()}]`, { level: 1 }), metadata });
    }
    for (const { metadata } of parts) metadata.partCount = parts.length;
    return new LargeChange(changeId, parts);
  }

  constructor(
    readonly id: string,
    readonly parts: Part[],
  ) {}

  /** As many entries as one append takes, at most. None if the next sequence is not of this change. */
  entriesAfter(sequence: number): OwnEntry[] {
    const part = this.parts.find(({ metadata }) => metadata.first <= sequence + 1 && sequence < metadata.last);
    if (!part) return [];
    return (JSON.parse(gunzipSync(part.data).toString()) as OwnEntry[]).slice(sequence + 1 - part.metadata.first);
  }
}

function* entryTexts(events: RecordedEvent[]): Generator<string> {
  for (const event of events) yield JSON.stringify(entryOf(event));
}

/**
 * The stream where a company's large changes wait. What is here counts for nothing until the company's own stream has
 * its first part. Rivals may write here at the same time, and a part that was sent again may stand twice.
 */
export class Aside {
  /** The id names the content, so this cannot go stale. */
  private kept: { id: string; change: Promise<LargeChange | undefined> } | undefined;

  constructor(
    private readonly connection: Connection,
    readonly stream: string,
  ) {}

  async put(change: LargeChange): Promise<void> {
    const { connection, stream } = this;
    const { $tb = 0 } = await connection.ask((node) => assertHidesNothing(node, stream, '$tb'));
    for (const parts of chunksByBytes(change.parts, ({ data }) => data.length + 500, PART_BYTES)) {
      await connection.ask(async (node) => {
        const entries = parts.map((part) => ({ id: randomUUID(), type: PART, ...part }));
        const last = await node.append(stream, 'any', entries, APPEND_BYTES);
        if (last === 'conflict') throw new Error(`The node refused an append to ${stream}`);
        // An operator may have truncated it beyond its end. One that was deleted comes back with the append.
        if (!Number.isSafeInteger($tb) || $tb <= last - entries.length) return;
        await this.markCleared(node, last);
        throw new LogError('streamLimited', [stream, '$tb']);
      });
    }
    this.kept = { id: change.id, change: Promise.resolve(change) };
  }

  /** Gives `undefined` unless all of it is here. */
  async get(node: NodeClient, changeId: string): Promise<LargeChange | undefined> {
    if (this.kept?.id !== changeId) this.kept = { id: changeId, change: this.load(node, changeId) };
    const { kept } = this;
    let change: LargeChange | undefined;
    try {
      return (change = await kept.change);
    } finally {
      if (!change && this.kept === kept) this.forget();
    }
  }

  /** For a change that must be here, and is not. */
  async refuseAsLost(node: NodeClient): Promise<never> {
    await assertHidesNothing(node, this.stream, '$tb');
    throw new LogError('streamDeleted', [this.stream]);
  }

  forget(): void {
    this.kept = undefined;
  }

  /**
   * Leaves all that is here to the next scavenge, unless some of it may still be needed. `finishedHead` must give a position
   * at which a change ends in the company's stream. Whatever was decided before it has been copied, or never can be.
   */
  async clear(finishedHead: () => Promise<number>): Promise<void> {
    const { connection, stream } = this;
    const last = await connection.ask((node) => node.last(stream));
    if (!last || last === 'hidden') return;
    // A process may have died between the two appends below.
    const isMarked = last.type === CLEARED;
    if (isMarked && (await connection.ask((node) => this.all(node))).length === 1) return;

    const head = await finishedHead();
    const isNeeded = (entries: Entry[]): boolean => partsAmong(entries).some(({ metadata }) => metadata.after >= head);
    if (isNeeded([last])) return;
    await connection.ask(async (node) => {
      if (isNeeded(await this.all(node))) return;
      const sequence = isMarked ? last.sequence : await this.markCleared(node, last.sequence);
      if (sequence !== 'conflict') await keepFrom(node, stream, sequence);
    });
  }

  /** A scavenge keeps a stream's last entry, so that must be one that names nobody. */
  private markCleared(node: NodeClient, after: number): Promise<number | 'conflict'> {
    return node.append(this.stream, after, [{ id: randomUUID(), type: CLEARED, data: {} }]);
  }

  private async load(node: NodeClient, changeId: string): Promise<LargeChange | undefined> {
    const own = partsAmong(await this.all(node)).filter(({ metadata }) => metadata.changeId === changeId);
    const parts = [...new Map(own.map((part) => [part.metadata.first, part])).values()];
    return parts.length === parts[0]?.metadata.partCount ? new LargeChange(changeId, parts) : undefined;
  }

  private async all(node: NodeClient): Promise<Entry[]> {
    return (await node.read(this.stream, 0, 2 ** 30)).entries;
  }
}

const partsAmong = (entries: Entry[]): Part[] => entries.filter(({ type }) => type === PART) as Part[];
