import { isSpoiledStream, LogError } from '../log-error.js';
import type { Aside, LargeChange } from './aside.js';
import type { OwnEntry } from './entries.js';
import { foreignEventError, type ForeignEvents } from './foreign-events.js';
import type { NodeClient, Page } from './node-client.js';
import { assertHidesNothing, lastEntry } from './stream-metadata.js';

export interface OwnPage extends Page {
  entries: OwnEntry[];
}

interface Range {
  after: number;
  limit: number;
  maxBytes: number;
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
    return (await this.last(node))?.id === last.id ? this.aside.refuseAsLost(node) : this.end(node);
  }

  async read(node: NodeClient, after: number, limit: number, maxBytes = Infinity): Promise<OwnPage> {
    const range = { after, limit, maxBytes };
    const page = (await this.readAside(node, range)) ?? (await this.readOnIntoAside(node, range));
    const last = page.entries.at(-1);
    if (last) this.cutChangeEnd = last.sequence < last.metadata.changeEnd ? last.metadata.changeEnd : 0;
    return page;
  }

  /** A short cut for a reader who is inside an unfinished change, since the aside is several times quicker to read. */
  private async readAside(node: NodeClient, range: Range): Promise<OwnPage | undefined> {
    if (range.after >= this.cutChangeEnd) return undefined;
    // What is wrong at the stream's end need not stop this reader yet.
    const end = await this.end(node).catch((error: unknown) =>
      isSpoiledStream(error) ? undefined : Promise.reject(error as Error),
    );
    return end?.unfinished && continuedFrom(end.unfinished, { entries: [], isAtEnd: true, bytes: 0 }, range);
  }

  private async readOnIntoAside(node: NodeClient, range: Range, reachedBefore = -1): Promise<OwnPage> {
    const page = await this.readStream(node, range);
    const isInsideChange = page.entries.at(-1)?.metadata.continued !== undefined;
    if (!page.isAtEnd || (page.entries.length > 0 && !isInsideChange)) return page;

    const { last, unfinished } = await this.end(node);
    const whole = unfinished && continuedFrom(unfinished, page, range);
    const reached = range.after + page.entries.length;
    if (whole || (last?.sequence ?? 0) <= reached) return whole ?? page;

    // The stream has grown since that page, unless it hides what lies between.
    if (reached === reachedBefore) throw new LogError('streamDeleted', [this.name]);
    return this.readOnIntoAside(node, range, reached);
  }

  private async readStream(node: NodeClient, { after, limit, maxBytes }: Range): Promise<OwnPage> {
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
    if (!last.metadata.continued) for (const aside of [this.aside, this.foreign.interrupted]) aside.forget();
    return last;
  }
}

/** The page with as much of the change as the range has room for, or `undefined` if the change does not go on from it. */
function continuedFrom(change: LargeChange, page: OwnPage, { after, limit, maxBytes }: Range): OwnPage | undefined {
  const entries = [...page.entries];
  let { bytes } = page;
  for (let part; (part = change.entriesAfter(after + entries.length)).length > 0;) {
    for (const entry of part) {
      entries.push(entry);
      bytes += JSON.stringify([entry.data, entry.metadata]).length;
      if (entries.length === limit || bytes > maxBytes) return { entries, bytes, isAtEnd: false };
    }
  }
  return entries.length > page.entries.length ? { entries, bytes, isAtEnd: true } : undefined;
}
