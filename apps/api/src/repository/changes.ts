import { changeKind, differences, distinctAuthors, idsIn, memoized, perType, sameVersion } from '#catalog';
import type { AnyVersion, Author, CommittedVersion, DefinitionType, FieldValue, NameOfUser, ObjectId } from '#catalog';
import type { ObjectType, Stage, Versioned } from '#catalog';
import type { Difference, NamedObject, ObjectChange, ObjectPendingDeployment } from '#contract';
import type { HistoryEntry, StoredCatalog } from '#read-model';

export const namedObject = ({ type, id, name }: ObjectId & { name: string }): NamedObject => ({
  objectType: type,
  objectId: id,
  name,
});

export function namedAuthors(authors: Author[], nameOf: NameOfUser): ObjectChange['authors'] {
  const named = authors.map(({ userId, name }) => ({
    userId,
    name: name === undefined ? (nameOf(userId) ?? null) : name,
  }));
  return distinctAuthors(named);
}

/** The names that duties and modules had beside one version of a template. */
export class Names {
  private readonly nameOf = perType((type) =>
    memoized((id: number) => (this.versionOf({ type, id }) ?? this.catalog.object(type, id)!).name),
  );

  static atStage(catalog: StoredCatalog, stage: Stage): Names {
    return new Names(catalog, ({ type, id }) => catalog.object(type, id)?.[stage]);
  }

  static atCommit(catalog: StoredCatalog, commitId: number): Names {
    return new Names(catalog, (definition) => catalog.committedAsOf(definition, commitId)?.version);
  }

  static atPosition(catalog: StoredCatalog, stage: Stage, position: number): Names {
    return new Names(catalog, (definition) => catalog.history.versionAt(definition, stage, position));
  }

  constructor(
    private readonly catalog: StoredCatalog,
    private readonly versionOf: (definition: ObjectId) => AnyVersion | null | undefined,
  ) {}

  of(type: DefinitionType, ids: FieldValue): string[] {
    return idsIn(ids).map(this.nameOf[type]);
  }
}

interface Side {
  version: AnyVersion | null;
  names: Names;
}

/** Compares versions for a reviewer, who needs the names behind the ids. */
export function namedDifferences(type: ObjectType, before: Side, after: Side): Difference[] {
  return differences(type, before.version, after.version).map(({ refersTo, field, from, to }) => ({
    field: field as Difference['field'],
    from,
    to,
    ...(refersTo && { fromNames: before.names.of(refersTo, from), toNames: after.names.of(refersTo, to) }),
  }));
}

/** What lies between two stages or two commits of an object, as a reviewer sees it. */
export class Changes {
  private readonly names: Record<Stage, Names>;

  constructor(
    private readonly catalog: StoredCatalog,
    private readonly nameOf: NameOfUser,
  ) {
    this.names = {
      working: Names.atStage(catalog, 'working'),
      committed: Names.atStage(catalog, 'committed'),
      deployed: Names.atStage(catalog, 'deployed'),
    };
  }

  readonly uncommitted = (object: Versioned): ObjectChange =>
    this.between(object, this.side(object, 'committed'), this.side(object, 'working'), object.authors);

  readonly pending = (object: Versioned): ObjectPendingDeployment => {
    const since = Math.max(object.deployedFrom, this.catalog.counters.lastDeployedCommitId);
    const commits = this.catalog.committedAfter(object, since).filter(({ isChange }) => isChange);
    const undone = commits.findLastIndex(({ version }) => sameVersion(version, object.deployed));
    const authors = commits.slice(undone + 1).flatMap((committed) => committed.authors);
    const change = this.between(object, this.side(object, 'deployed'), this.side(object, 'committed'), authors);
    return { ...change, commitId: object.committedIn };
  };

  /** The authors are all since the deployed version, as those who may not approve are. */
  dueIn(commitId: number): (committed: CommittedVersion) => ObjectPendingDeployment {
    const names = Names.atCommit(this.catalog, commitId);
    return (committed) => {
      const object = this.catalog.object(committed.type, committed.id)!;
      const since = this.catalog.committedAfter(object, object.deployedFrom);
      const commits = since.filter((one) => one.isChange && one.commitId <= commitId);
      const authors = commits.flatMap((one) => one.authors);
      const change = this.between(
        committed,
        this.side(object, 'deployed'),
        { version: committed.version, names },
        authors,
      );
      return { ...change, commitId: (commits.at(-1) ?? committed).commitId };
    };
  }

  ofCommit(commitId: number): (committed: CommittedVersion) => ObjectChange {
    const { catalog } = this;
    const [namesBefore, names] = [Names.atCommit(catalog, commitId - 1), Names.atCommit(catalog, commitId)];
    return (committed) => {
      const before = { version: catalog.committedAsOf(committed, commitId - 1)?.version ?? null, names: namesBefore };
      return this.between(committed, before, { version: committed.version, names }, committed.authors);
    };
  }

  private side(object: Versioned, stage: Stage): Side {
    return { version: object[stage], names: this.names[stage] };
  }

  private between(object: ObjectId & { name: string }, before: Side, after: Side, authors: Author[]): ObjectChange {
    return {
      ...namedObject({ ...object, name: (after.version ?? before.version ?? object).name }),
      kind: changeKind(before.version, after.version),
      differences: namedDifferences(object.type, before, after),
      authors: namedAuthors(authors, this.nameOf),
    };
  }
}

export function historyDifferences(
  catalog: StoredCatalog,
  type: ObjectType,
  { stage, changeEnd, from, to }: Pick<HistoryEntry, 'stage' | 'changeEnd' | 'from' | 'to'>,
): Difference[] {
  if (!stage) return [];
  const before = { version: from, names: Names.atPosition(catalog, stage, changeEnd - 1) };
  return namedDifferences(type, before, { version: to, names: Names.atPosition(catalog, stage, changeEnd) });
}
