import { asAuthorName, distinctAuthors, FIELDS, grantsAnything, idsIn, isDefinition, keysOf } from '../../core.js';
import { knownOrNewestCommit, limitsOf, memoized, OBJECT_TYPES, perType, referencesOf, Refusal } from '../../core.js';
import { sameIdentity, valueOf, type AnyVersion, type Author, type Catalog, type Commit } from '../../core.js';
import type { CommittedVersion, ObjectId, ObjectType } from '../../core.js';
import { listsOf, NEWEST_FORMAT, type Bundle, type BundleEntry, type BundleModule } from './bundle.js';
import type { FormerIdentity } from './bundle.js';

export const MAX_EXCERPT_KEYS = 500;
const PAGE = 1000;

export function exportBundle(catalog: Catalog, commitId: number | undefined, nameOf: NameOfUser): Bundle {
  const snapshot = new Snapshot(catalog, commitId, nameOf);
  const lists = listsOf((type) =>
    catalog.lastCommittedBetween(type, 0, snapshot.commit.id).map((committed) => snapshot.entry(committed)),
  );
  return { ...snapshot.header, ...lists };
}

export interface ExcerptQuery {
  commitId?: number | null;
  /** Asks for all that differs between this commit and that one. 0 asks for everything. */
  sinceCommitId?: number | null;
  /** The `next` of the page before. */
  after?: string | null;
  keys?: string[] | null;
}

export interface Excerpt {
  bundle: Bundle;
  /** 0 if the commit that was asked for is not of the same history, so that everything is sent. */
  sinceCommitId: number | null;
  next: string | null;
  /** Only where no entries are asked for: the company needs approvals, and this commit has none. */
  awaitsApproval?: boolean;
}

/** Some of a commit's entries, with the definitions that they refer to, at a cost that follows their number. */
export function exportExcerpt(catalog: Catalog, query: ExcerptQuery, nameOf: NameOfUser): Excerpt {
  const snapshot = new Snapshot(catalog, query.commitId, nameOf);
  const { id: commitId, logId } = snapshot.commit;
  const since = query.sinceCommitId ?? null;
  const sinceCommitId = since && catalog.commit(since)?.logId !== logId ? 0 : since;
  const changed = sinceCommitId === null ? [] : changedBetween(catalog, [sinceCommitId, commitId], query.after);

  const entries = perType(() => new Map<number, BundleEntry>());
  const lacks = new Set<string>();
  const add = (first: CommittedVersion): void => {
    // No recursion: duties may refer to each other in a chain of any length.
    const waiting = [first];
    for (let next; (next = waiting.pop());) {
      if (entries[next.type].has(next.id)) continue;
      entries[next.type].set(next.id, snapshot.entry(next));
      waiting.push(...snapshot.referredToBy(next));
    }
  };
  const answerFor = (key: string): void => {
    const found = committedUnder(catalog, key, commitId);
    found.forEach(add);
    if (!found.some((committed) => committed.key === key)) lacks.add(key);
  };

  for (const later of changed) {
    const committed = later.commitId <= commitId ? later : catalog.committedAsOf(later, commitId);
    if (committed) add(committed);
    for (const key of keysOf(later)) if (key !== committed?.key) answerFor(key);
  }
  for (const key of query.keys ?? []) answerFor(key.toLowerCase());

  const lists = listsOf((type) => [...entries[type].values()]);
  const bundle = { ...snapshot.header, partial: { lacks: [...lacks] }, ...lists };
  const last = changed.at(PAGE - 1);
  return { bundle, sinceCommitId, next: last ? `${last.commitId}.${last.type}.${last.id}` : null };
}

function changedBetween(catalog: Catalog, commitIds: number[], after: string | null | undefined): CommittedVersion[] {
  const start = { commitId: Math.min(...commitIds) + 1, type: 'duty', id: 0 } as const;
  return catalog.lastCommittedFrom(after ? placeOf(after) : start, Math.max(...commitIds), PAGE);
}

function placeOf(next: string): ObjectId & { commitId: number } {
  const [, commitId, name, id] = /^(\d{1,10})\.(\w+)\.(\d{1,15})$/.exec(next) ?? [];
  const type = OBJECT_TYPES.find((known) => known === name);
  if (!type) throw new Refusal('unknownReference', ['after', next]);
  return { commitId: Number(commitId), type, id: Number(id) };
}

function committedUnder(catalog: Catalog, key: string, commitId: number): CommittedVersion[] {
  return OBJECT_TYPES.flatMap((type) => catalog.keyed(type, key))
    .flatMap((object) => catalog.committedAsOf(object, commitId) ?? [])
    .filter((committed) => keysOf(committed).includes(key));
}

/** An id can pass from one client to another. Without a position, it stands for the first that wrote under it. */
export type NameOfUser = (userId: number, position?: number) => string | undefined;

/** A company as it stood at one commit, in a bundle's terms. */
class Snapshot {
  readonly commit: Commit;
  private readonly definitions = perType((type) =>
    memoized((id: number) => this.catalog.committedAsOf({ type, id }, this.commit.id)!),
  );

  constructor(
    private readonly catalog: Catalog,
    commitId: number | null | undefined,
    private readonly nameOf: NameOfUser,
  ) {
    this.commit = knownOrNewestCommit(catalog, commitId);
  }

  /** The log id is the commit's own, so that an export is the same before and after a restore. */
  get header(): Pick<Bundle, 'formatVersion' | 'source' | 'commitId' | 'message'> {
    const { logId, id: commitId, message } = this.commit;
    return { formatVersion: NEWEST_FORMAT, source: { logId, company: this.catalog.company }, commitId, message };
  }

  referredToBy({ type, version }: CommittedVersion): CommittedVersion[] {
    return referencesOf(type, version).map((reference) => this.definitions[reference.type](reference.id));
  }

  /** A version's fields, with names for its ids. */
  private content(type: ObjectType, version: AnyVersion): BundleEntry {
    const content: Record<string, unknown> = {};
    for (const [field, { refersTo, isList }] of FIELDS[type]) {
      const value = valueOf(version, field);
      const names = refersTo && idsIn(value).map((id) => this.definitions[refersTo.type](id).name);
      content[refersTo?.inBundle ?? field] = names ? (isList ? names.sort() : (names[0] ?? null)) : value;
    }
    return content as unknown as BundleEntry;
  }

  /** Lists that are usually empty are left out when they are. */
  entry(committed: CommittedVersion): BundleModule {
    const { type, key, name, version, formerKeys, lineage, authors, earlierAuthors, importers } = committed;
    const formerly = isDefinition(type) ? this.formerIdentities(committed) : [];
    return {
      key,
      ...(version ? this.content(type, version) : { name, deleted: true }),
      ...(formerKeys.length > 0 && { formerKeys }),
      ...(formerly.length > 0 && { formerly }),
      lineage,
      authors: distinctAuthors(authors.map((author) => this.named(author))),
      ...(earlierAuthors.length > 0 && { earlierAuthors: earlierAuthors.map((author) => this.named(author)) }),
      ...(importers.length > 0 && { importers }),
    };
  }

  private named<One extends Author>({ userId, name, ...rest }: One): One {
    return { userId, name: name === undefined ? asAuthorName(this.nameOf(userId)) : name, ...rest } as One;
  }

  /** A target that had it from a format 1 bundle knows it by one of these, and so by none with permissions. */
  private formerIdentities(committed: CommittedVersion): FormerIdentity[] {
    const { type } = committed;
    if (!committed.version) return [];

    const versions = this.catalog.committedAfter(committed, 0).filter((one) => one.version);
    return versions.flatMap(({ version }, index) => {
      const next = versions[index + 1];
      if (!next || next.commitId > committed.commitId || sameIdentity(type, version!, next.version)) return [];
      if (grantsAnything(type, version)) return [];
      const until = this.catalog.commit(next.commitId)!.time;
      return { name: version!.name, ...limitsOf(type, version!), untilCommitId: next.commitId, until };
    });
  }
}
