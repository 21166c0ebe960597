import { keysOf, type Catalog, type CommittedVersion, type ObjectId } from '../../catalog.js';
import { OBJECT_TYPES, perType } from '../../kinds.js';
import { Refusal } from '../../refusal.js';
import { listsOf, type Bundle, type BundleEntry } from './bundle.js';
import { Snapshot, type NameOfUser } from './snapshot.js';

export const MAX_EXCERPT_KEYS = 500;
const PAGE = 1000;

export function exportBundle(catalog: Catalog, commitId: number | undefined, nameOf: NameOfUser): Bundle {
  const snapshot = new Snapshot(catalog, commitId, nameOf);
  const lists = listsOf((type) => snapshot.all(type).map((committed) => snapshot.entry(committed)));
  return { formatVersion: 2, ...snapshot.origin, message: snapshot.commit.message, ...lists };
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
  const { id: commitId, logId, message } = snapshot.commit;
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
  const bundle = { formatVersion: 2, ...snapshot.origin, message, partial: { lacks: [...lacks] }, ...lists };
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
