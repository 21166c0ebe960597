import { checked, checkedLine, checkedLineage, checkedVector, FIELDS, grantingFields } from '../../core.js';
import { isDefinition, KINDS, MAX_DUTIES, nameKey, perType, Refusal, valueOf, versionFrom } from '../../core.js';
import type { AnyVersion, Author, Credits, FieldRule, Lineage, ObjectType } from '../../core.js';
import { assertReadableFormat, byName, entriesIn, type Bundle, type BundleModule } from '../bundle/bundle.js';
import type { FormerIdentity } from '../bundle/bundle.js';

const PROVENANCE = ['formerKeys', 'formerly', 'lineage', 'authors', 'earlierAuthors', 'importers'] as const;

export interface Entry extends Credits {
  type: ObjectType;
  key: string | null;
  formerKeys: string[];
  formerly: FormerIdentity[];
  name: string;
  /** `null` for a deletion. Its references are still empty: `names` has them. */
  content: AnyVersion | null;
  names: Record<string, string[]>;
  /** The fields that took their defaults. */
  leftOut: string[];
  lineage: Lineage | null;
}

/** A bundle's entries, checked by the same rules as any other input, and sorted so that their order cannot matter. */
export function bundleEntries(bundle: Bundle): Record<ObjectType, Entry[]> {
  assertReadableFormat(bundle.formatVersion);
  if (bundle.formatVersion === 1) assertAbsent(bundle, ['message', 'partial']);

  return perType((type) => {
    const { list } = KINDS[type];
    const entries = entriesIn(bundle, type).map((given, index) => {
      try {
        if (bundle.formatVersion === 1) assertFormat1(type, given);
        return checkedEntry(type, given);
      } catch (error) {
        throw error instanceof Refusal ? new Refusal('bundleEntry', [`${list}[${index}]`], [error]) : error;
      }
    });
    assertOnce(list, entries, ({ key, name }) => key ?? `name ${nameKey(name)}`);

    // These are referred to by name.
    const live = isDefinition(type) ? entries.filter(({ content }) => content) : [];
    assertOnce(list, live, ({ name }) => nameKey(name));
    return entries.sort(byName);
  });
}

function assertFormat1(type: ObjectType, given: BundleModule): void {
  assertAbsent(given, isDefinition(type) ? [...PROVENANCE, 'key', 'deleted'] : PROVENANCE);
  assertAbsent(given, grantingFields(type) as (keyof BundleModule)[]);
}

function assertAbsent<Given>(given: Given, fields: readonly (keyof Given & string)[]): void {
  const field = fields.find((name) => (given[name] ?? null) !== null);
  if (field) throw new Refusal('needsFormat2', [field]);
}

function checkedEntry(type: ObjectType, given: BundleModule): Entry {
  const names: Entry['names'] = {};
  const content = given.deleted
    ? null
    : versionFrom(type, (field, rule) => {
        if (rule.refersTo)
          names[field] = namesIn(valueOf(given, rule.refersTo.inBundle) as string | string[] | null, rule);
        return rule.check((rule.refersTo ? null : valueOf(given, field)) as never);
      });

  return {
    type,
    key: given.key?.toLowerCase() ?? null,
    formerKeys: (given.formerKeys ?? []).map((key) => key.toLowerCase()),
    formerly: (given.formerly ?? []).toSorted((a, b) => a.untilCommitId - b.untilCommitId),
    name: content?.name ?? (KINDS[type].fields.name.check(given.name as never) as string),
    content,
    names,
    leftOut: content ? leftOutOf(type, given, content) : [],
    lineage: given.lineage?.length ? checkedLineage(given.lineage) : null,
    authors: (given.authors ?? []).map(checkedAuthor),
    earlierAuthors: (given.earlierAuthors ?? []).map((one) => ({
      ...checkedAuthor(one),
      upTo: checkedVector(one.upTo),
    })),
    importers: (given.importers ?? []).map(({ userId, importId }) => ({
      userId,
      importId: checkedLine('importId', importId) ?? '',
    })),
  };
}

function namesIn(given: string | string[] | null | undefined, rule: FieldRule): string[] {
  const names = given ? [given].flat() : [];
  // The ids are not known yet, but the rule can tell if there are too many.
  if (rule.isList) rule.check([...names.slice(0, MAX_DUTIES + 1).keys()] as never);
  return names;
}

/** Where `null` is not a value that the field can have, it says as little as absence does. */
function leftOutOf(type: ObjectType, given: object, content: AnyVersion): string[] {
  const leftOut = FIELDS[type].filter(([field, { refersTo }]) => {
    const value = valueOf(given, refersTo?.inBundle ?? field);
    return value === undefined || (value === null && valueOf(content, field) !== null);
  });
  return leftOut.map(([field]) => field);
}

const checkedAuthor = ({ userId, name }: Author): Author => ({ userId, name: checked.authorName(name) });

function assertOnce(list: string, entries: Entry[], identity: (entry: Entry) => string): void {
  const seen = new Set<string>();
  for (const entry of entries) {
    if (seen.has(identity(entry))) throw new Refusal('bundleRepeats', [list, entry.name]);
    seen.add(identity(entry));
  }
}
