import type { Catalog, Commit, CommittedVersion } from '../../catalog.js';
import { asAuthorName } from '../../fields.js';
import { FIELDS, idsIn, isDefinition, limitsOf, perType, referencesOf, sameIdentity } from '../../kinds.js';
import { grantsAnything, type Reference } from '../../kinds.js';
import { knownOrNewestCommit } from '../../lookups.js';
import { valueOf, type AnyVersion, type ObjectType } from '../../version.js';
import { distinctAuthors, type Author } from '../authors.js';
import type { Bundle, BundleEntry, BundleModule, FormerIdentity } from './bundle.js';

/** An id can pass from one client to another. Without a position, it stands for the first that wrote under it. */
export type NameOfUser = (userId: number, position?: number) => string | undefined;

/** A company as it stood at one commit, in a bundle's terms. */
export class Snapshot {
  readonly commit: Commit;
  private readonly definitions = perType(() => new Map<number, CommittedVersion>());

  constructor(
    private readonly catalog: Catalog,
    commitId: number | null | undefined,
    private readonly nameOf: NameOfUser,
  ) {
    this.commit = knownOrNewestCommit(catalog, commitId);
  }

  /** The log id is the commit's own, so that an export is the same before and after a restore. */
  get origin(): Pick<Bundle, 'source' | 'commitId'> {
    return { source: { logId: this.commit.logId, company: this.catalog.company }, commitId: this.commit.id };
  }

  all(type: ObjectType): CommittedVersion[] {
    return this.catalog.lastCommittedBetween(type, 0, this.commit.id);
  }

  referredToBy({ type, version }: CommittedVersion): CommittedVersion[] {
    return referencesOf(type, version).map((reference) => this.definition(reference));
  }

  /** A version's fields, with names for its ids. */
  private content(type: ObjectType, version: AnyVersion): BundleEntry {
    const content: Record<string, unknown> = {};
    for (const [field, { refersTo, isList }] of FIELDS[type]) {
      const value = valueOf(version, field);
      const names = refersTo && idsIn(value).map((id) => this.definition({ type: refersTo.type, id }).name);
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

  private definition(reference: Reference): CommittedVersion {
    const known = this.definitions[reference.type];
    if (!known.has(reference.id)) known.set(reference.id, this.catalog.committedAsOf(reference, this.commit.id)!);
    return known.get(reference.id)!;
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
