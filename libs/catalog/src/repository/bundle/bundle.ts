import { FIELDS, KINDS, OBJECT_TYPES, perType, Refusal, valueOf, type Author, type BundleSource } from '../../core.js';
import type { EarlierAuthor, Importer, ObjectType } from '../../core.js';

export const NEWEST_FORMAT = 2;

export function assertReadableFormat(formatVersion: number): void {
  if (formatVersion < 1 || formatVersion > NEWEST_FORMAT) {
    throw new Refusal('bundleFormat', [formatVersion, NEWEST_FORMAT]);
  }
}

/** What a duty or a module was called, and its level, before a commit changed that or gave it its first permission. */
export interface FormerIdentity {
  name: string;
  requiredUserLevel?: number | null;
  untilCommitId: number;
  until: string;
}

/** In format 1, only a template has `key` and `deleted`, and no entry has the fields below them. */
export interface BundleEntry {
  name: string;
  description?: string | null;
  key?: string | null;
  deleted?: boolean | null;
  formerKeys?: string[] | null;
  lineage?: string[] | null;
  authors?: Author[] | null;
  earlierAuthors?: EarlierAuthor[] | null;
  importers?: Importer[] | null;
}

export interface BundleModule extends BundleEntry {
  formerly?: FormerIdentity[] | null;
}

export interface BundleDuty extends BundleModule {
  requiredUserLevel?: number | null;
  permissions?: string[] | null;
  /** By their names in this bundle. */
  conflictsWith?: string[] | null;
}

export interface BundleTemplate extends BundleEntry {
  type?: number | null;
  requiredUserLevel?: number | null;
  /** Modules and duties go by their names in this bundle, since their ids differ between companies. */
  module?: string | null;
  duties?: string[] | null;
}

/** Says that a bundle has only some of its commit's entries. */
export interface BundlePart {
  /** Keys that no entry of the commit has, unless as a former one. */
  lacks?: string[] | null;
  /** Set by a promotion: at this position, all that is left out was the same in the target. */
  comparedAt?: number | null;
}

/** An export fills every field; a hand-written bundle may leave out the optional ones. */
export interface Bundle {
  formatVersion: number;
  source?: BundleSource | null;
  commitId?: number | null;
  message?: string | null;
  partial?: BundlePart | null;
  modules?: BundleModule[] | null;
  duties?: BundleDuty[] | null;
  roleTemplates: BundleTemplate[];
}

export const entriesIn = (bundle: Bundle, type: ObjectType): BundleModule[] => bundle[KINDS[type].list] ?? [];

type Sortable = Pick<BundleEntry, 'name' | 'key'>;

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** A bundle's order: by code unit, not by locale, so that every machine gives the same bytes. */
export const byName = (a: Sortable, b: Sortable): number =>
  compare(a.name, b.name) || compare(a.key ?? '', b.key ?? '');

/** A bundle's three lists, each in order. */
export function listsOf(
  entriesOf: (type: ObjectType) => BundleEntry[],
): Pick<Bundle, 'modules' | 'duties' | 'roleTemplates'> {
  const sorted = (type: ObjectType): BundleEntry[] => entriesOf(type).sort(byName);
  return { modules: sorted('module'), duties: sorted('duty'), roleTemplates: sorted('roleTemplate') };
}

/** Excerpts of one commit, as one. */
export function joinedParts(parts: Bundle[]): Bundle {
  const lacks = [...new Set(parts.flatMap(({ partial }) => partial?.lacks ?? []))];
  const lists = listsOf((type) => {
    const entries = parts.flatMap((part) => entriesIn(part, type));
    return [...new Map(entries.map((entry) => [entry.key, entry])).values()];
  });
  return { ...parts[0]!, partial: { lacks }, ...lists };
}

/** The entries that are wanted, with the definitions that they refer to, and those that these refer to. */
export function partOf(bundle: Bundle, wanted: Set<BundleEntry>): Bundle {
  const named = perType(
    (type) => new Map(entriesIn(bundle, type).flatMap((entry) => (entry.deleted ? [] : [[entry.name, entry]]))),
  );
  // A set is walked to its end, however it grows, and templates go first because nothing refers to them.
  const taken = perType((type) => new Set(entriesIn(bundle, type).filter((entry) => wanted.has(entry))));
  for (const holderType of OBJECT_TYPES.toReversed()) {
    const references = FIELDS[holderType].flatMap(([, { refersTo }]) => refersTo ?? []);
    for (const holder of taken[holderType]) {
      for (const { type, inBundle } of references) {
        const entries = [valueOf(holder, inBundle)].flat().flatMap((name) => named[type].get(name as string) ?? []);
        for (const entry of entries) taken[type].add(entry);
      }
    }
  }
  return { ...bundle, ...listsOf((type) => [...taken[type]]) };
}

/** The keys that an excerpt has an answer for: those of its entries, and those that the commit lacks. */
export function keysIn(part: Bundle): string[] {
  const entries = OBJECT_TYPES.flatMap((type) => entriesIn(part, type));
  return [...entries.map(({ key }) => key!), ...(part.partial?.lacks ?? [])];
}
