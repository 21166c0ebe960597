import { assertReadableFormat, checked, MAX_EXCERPT_KEYS, STAGES, type Author, type Bundle } from '#catalog';
import type { BundlePart, BundleSource, BundleTemplate, EarlierAuthor, Excerpt, ExcerptQuery } from '#catalog';
import type { FormerIdentity, Importer } from '#catalog';
import { Field } from '#rambase';

// Only the shape is checked here. The rules judge the values, and name the entry that is at fault.
// A request's hash for Idempotency-Key follows the order of these fields, so released ones keep theirs.

const TEXT = { type: 'text', may: 'never be missing' } as const;
const INTEGER = { type: 'integer', may: 'never be missing' } as const;

class Source implements BundleSource {
  @Field({ type: 'uuid', may: 'never be missing' })
  logId!: string;

  @Field({ ...TEXT, rule: checked.name })
  company!: string;
}

class EntryAuthor implements Author {
  @Field(INTEGER)
  userId!: number;

  @Field({ type: 'text' })
  name?: string | null;
}

class EarlierEntryAuthor extends EntryAuthor implements EarlierAuthor {
  @Field(TEXT)
  upTo!: string;
}

class EntryImporter implements Importer {
  @Field(INTEGER)
  userId!: number;

  @Field(TEXT)
  importId!: string;
}

class FormerName implements FormerIdentity {
  @Field(TEXT)
  name!: string;

  @Field({ type: 'integer' })
  requiredUserLevel?: number | null;

  @Field(INTEGER)
  untilCommitId!: number;

  @Field(TEXT)
  until!: string;
}

class Entry {
  @Field(TEXT)
  name!: string;

  @Field({ type: 'text' })
  description?: string | null;

  @Field({ type: 'uuid', isList: true })
  formerKeys?: string[] | null;

  @Field({ type: 'text', isList: true })
  lineage?: string[] | null;

  @Field({ type: EntryAuthor, isList: true })
  authors?: EntryAuthor[] | null;

  @Field({ type: EarlierEntryAuthor, isList: true })
  earlierAuthors?: EarlierEntryAuthor[] | null;

  @Field({ type: EntryImporter, isList: true })
  importers?: EntryImporter[] | null;
}

class ModuleEntry extends Entry {
  @Field({ type: 'uuid' })
  key?: string | null;

  @Field({ type: 'boolean' })
  deleted?: boolean | null;

  @Field({ type: FormerName, isList: true })
  formerly?: FormerName[] | null;
}

class DutyEntry extends ModuleEntry {
  @Field({ type: 'integer' })
  requiredUserLevel?: number | null;

  @Field({ type: 'text', isList: true })
  permissions?: string[] | null;

  @Field({ type: 'text', isList: true, docs: { description: "The duties' names" } })
  conflictsWith?: string[] | null;
}

class TemplateEntry extends Entry implements BundleTemplate {
  @Field({ type: 'integer' })
  requiredUserLevel?: number | null;

  @Field({ type: 'uuid' })
  key?: string | null;

  @Field({ type: 'boolean' })
  deleted?: boolean | null;

  @Field({ type: 'integer' })
  type?: number | null;

  @Field({ type: 'text', docs: { description: "The module's name" } })
  module?: string | null;

  @Field({ type: 'text', isList: true, docs: { description: "The duties' names" } })
  duties?: string[] | null;
}

class Part implements BundlePart {
  @Field({ type: 'uuid', isList: true })
  lacks?: string[] | null;

  @Field({ type: 'integer', docs: { minimum: 0 } })
  comparedAt?: number | null;
}

class BundleDocument implements Bundle {
  @Field({ ...INTEGER, rule: assertReadableFormat, docs: { enum: [1, 2] } })
  formatVersion!: number;

  @Field({ type: Source })
  source?: Source | null;

  @Field({ type: 'integer', rule: checked.commitId, docs: { minimum: 1 } })
  commitId?: number | null;

  @Field({ type: 'text' })
  message?: string | null;

  @Field({ type: Part })
  partial?: Part | null;

  @Field({ type: ModuleEntry, isList: true })
  modules?: ModuleEntry[] | null;

  @Field({ type: DutyEntry, isList: true })
  duties?: DutyEntry[] | null;

  @Field({ type: TemplateEntry, isList: true, may: 'never be missing' })
  roleTemplates!: TemplateEntry[];
}

const ALWAYS = { may: 'never be missing', docs: { nullable: false } } as const;

/** What every export has, though a bundle that is written by hand may leave it out. */
export class ExportedBundle extends BundleDocument {
  @Field({ type: Source, ...ALWAYS })
  override source!: Source;

  @Field({ type: 'integer', ...ALWAYS })
  override commitId!: number;

  @Field({ type: ModuleEntry, isList: true, ...ALWAYS })
  override modules!: ModuleEntry[];

  @Field({ type: DutyEntry, isList: true, ...ALWAYS })
  override duties!: DutyEntry[];
}

export class ImportRequest {
  static readonly example: ImportRequest = {
    bundle: {
      formatVersion: 2,
      duties: [{ name: 'Place orders' }],
      roleTemplates: [{ name: 'Purchaser', duties: ['Place orders'] }],
    },
  };

  @Field({ type: BundleDocument, may: 'never be missing' })
  bundle!: BundleDocument;

  // An empty value is refused, so that a script's unset variable cannot turn a preview into an import.
  @Field({ type: 'boolean', may: 'be absent or null' })
  dryRun?: boolean | null;

  @Field({ type: 'boolean' })
  force?: boolean | null;

  @Field({
    type: 'text',
    may: 'be absent or null',
    docs: { enum: [...STAGES, null], description: 'How far it goes. Default: deployed' },
  })
  stage?: string | null;

  // Likewise: with `force`, it would overwrite what was to be kept.
  @Field({
    type: 'boolean',
    may: 'be absent or null',
    docs: { description: 'Leave alone what is newer in the target' },
  })
  keepNewer?: boolean | null;

  @Field({ type: 'boolean', docs: { description: 'Delete what is unmanaged' } })
  prune?: boolean | null;
}

export class ExcerptRequest implements ExcerptQuery {
  static readonly example: ExcerptRequest = { sinceCommitId: 0 };

  @Field({ type: 'integer', may: 'be absent or null', docs: { description: 'Default: the newest' } })
  commitId?: number | null;

  @Field({ type: 'integer', docs: { description: 'Asks for all that differs from this commit, or with 0 for all' } })
  sinceCommitId?: number | null;

  @Field({ type: 'text', docs: { description: 'The `next` of the page before' } })
  after?: string | null;

  @Field({ type: 'uuid', isList: true, docs: { maxItems: MAX_EXCERPT_KEYS } })
  keys?: string[] | null;
}

export class ExcerptDocument implements Excerpt {
  @Field({ type: ExportedBundle, may: 'never be missing' })
  bundle!: ExportedBundle;

  @Field({ type: 'integer', docs: { required: true, description: '0 if the commit asked for is not of this history' } })
  sinceCommitId!: number | null;

  @Field({ type: 'text', docs: { required: true } })
  next!: string | null;

  @Field({
    type: 'boolean',
    docs: { description: 'Where no entries are asked for: the commit may not be promoted until it is approved' },
  })
  awaitsApproval?: boolean;
}
