import { LogError } from '../log-error.js';
import type { Aside, LargeChange } from './aside.js';
import type { OwnEntry } from './entries.js';
import { foreignEventError, type ForeignEvents } from './foreign-events.js';
import type { NodeClient, Page } from './node-client.js';
import { assertHidesNothing, lastEntry } from './stream-metadata.js';

export interface OwnPage extends Page {
  entries: OwnEntry[];
}

/** Where the stream ends. */
export interface End {
  last: OwnEntry | undefined;
  /** The change that it ends inside, and that the next append must go on with. */
  unfinished?: LargeChange;
}

/**
 * A company's events, as one node has them. A large change is stored from its first append on. Until the stream has the
 * rest, that is read from the aside, so no reader can tell the difference, or has to wait.
 */
export class CompanyStream {
  /** Of the change that the last page ended inside. Only a hint of where to look first. */
  private cutChangeEnd = 0;

  constructor(
    readonly name: string,
    readonly aside: Aside,
    readonly foreign: ForeignEvents,
  ) {}

  async head(node: NodeClient): Promise<number> {
    const last = await this.last(node);
    return last?.metadata.continued ? last.metadata.changeEnd : (last?.sequence ?? 0);
  }

  async end(node: NodeClient): Promise<End> {
    const last = await this.last(node);
    if (!last?.metadata.continued) return { last };
    const unfinished = await this.aside.get(node, last.metadata.continued.changeId);
    if (unfinished) return { last, unfinished };

    // It may have been finished, and cleared away, just then.
    if ((await this.last(node))?.id === last.id) throw new LogError('streamDeleted', [this.aside.stream]);
    return this.end(node);
  }

  async read(node: NodeClient, after: number, limit: number, maxBytes = Infinity): Promise<OwnPage> {
    const page = await this.readWhole(node, after, limit, maxBytes);
    const last = page.entries.at(-1);
    if (last) this.cutChangeEnd = last.sequence < last.metadata.changeEnd ? last.metadata.changeEnd : 0;
    return page;
  }

  private async readWhole(node: NodeClient, after: number, limit: number, maxBytes: number): Promise<OwnPage> {
    const page: OwnPage = { entries: [], isAtEnd: true, bytes: 0 };
    // The aside is several times quicker to read.
    if (after < this.cutChangeEnd && fill(page, (await this.end(node)).unfinished, after, limit, maxBytes)) return page;

    for (let triedAt = -1; ;) {
      const page = await this.readStream(node, after, limit, maxBytes);
      const reached = after + page.entries.length;
      if (!page.isAtEnd || (reached > after && !page.entries.at(-1)!.metadata.continued)) return page;

      const { last, unfinished } = await this.end(node);
      const hasGrown = (last?.sequence ?? 0) > reached;
      if (fill(page, unfinished, reached, limit, maxBytes) || !hasGrown) return page;
      if (reached === triedAt) throw new LogError('streamDeleted', [this.name]);
      triedAt = reached;
    }
  }

  private async readStream(node: NodeClient, after: number, limit: number, maxBytes: number): Promise<OwnPage> {
    const page = await node.read(this.name, after, limit, maxBytes);
    if (page.entries.some(({ sequence }, index) => sequence !== after + index + 1)) {
      await assertHidesNothing(node, this.name);
      throw new LogError('streamDeleted', [this.name]);
    }

    const entries = await this.foreign.replacedIn(node, page.entries);
    if (entries.length === page.entries.length) return { ...page, entries };
    // What came before it still counts, and may revoke. A reader has the first entry already: that is its checkpoint.
    if (entries.length > 1) return { ...page, entries, isAtEnd: false };
    throw foreignEventError(this.name, page.entries[entries.length]!);
  }

  private async last(node: NodeClient): Promise<OwnEntry | undefined> {
    const [entry] = await Promise.all([lastEntry(node, this.name), assertHidesNothing(node, this.name)]);
    if (!entry) return undefined;
    const [last] = await this.foreign.replacedIn(node, [entry]);
    if (!last) throw foreignEventError(this.name, entry);
    if (!last.metadata.continued) this.aside.forget();
    return last;
  }
}

/** Goes on with a page from the change, and tells whether that had anything to add. */
function fill(page: OwnPage, change: LargeChange | undefined, after: number, limit: number, maxBytes: number): boolean {
  let entries = change?.entriesAfter(after) ?? [];
  if (entries.length === 0) return false;
  for (; entries.length > 0; entries = change!.entriesAfter(entries.at(-1)!.sequence)) {
    for (const entry of entries) {
      page.entries.push(entry);
      page.bytes += JSON.stringify([entry.data, entry.metadata]).length;
      page.isAtEnd = page.entries.length < limit && page.bytes <= maxBytes;
      if (!page.isAtEnd) return true;
    }
  }
  return true;
}
