import { differences, idsIn, perType, type AnyVersion, type DefinitionType, type FieldValue } from '#catalog';
import type { ObjectType, Reference, Stage } from '#catalog';
import type { Difference } from '#contract';
import type { StoredCatalog } from '#read-model';

/** The names that duties and modules had beside one version of a template. */
export class Names {
  private readonly known = perType(() => new Map<number, string>());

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
    private readonly versionOf: (definition: Reference) => AnyVersion | null | undefined,
  ) {}

  of(type: DefinitionType, ids: FieldValue): string[] {
    const known = this.known[type];
    return idsIn(ids).map((id) => {
      if (!known.has(id)) known.set(id, (this.versionOf({ type, id }) ?? this.catalog.object(type, id)!).name);
      return known.get(id)!;
    });
  }
}

export interface Side {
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
