import { assertReadableFormat, checked, type Bundle, type BundleSource, type BundleTemplate } from '#catalog';
import { Field } from '#rambase';

// Only the shape is checked here. The rules judge the values, and name the entry that is at fault.

class Source implements BundleSource {
  @Field({ type: 'uuid', may: 'never be missing' })
  logId!: string;

  @Field({ type: 'text', may: 'never be missing', rule: checked.name })
  company!: string;
}

class ModuleEntry {
  @Field({ type: 'text', may: 'never be missing' })
  name!: string;

  @Field({ type: 'text' })
  description?: string | null;
}

class DutyEntry extends ModuleEntry {
  @Field({ type: 'integer' })
  requiredUserLevel?: number | null;
}

class TemplateEntry extends DutyEntry implements BundleTemplate {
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

export class BundleDocument implements Bundle {
  @Field({ type: 'integer', may: 'never be missing', rule: assertReadableFormat, docs: { enum: [1] } })
  formatVersion!: number;

  @Field({ type: Source })
  source?: Source | null;

  @Field({ type: 'integer', rule: checked.commitId, docs: { minimum: 1 } })
  commitId?: number | null;

  @Field({ type: ModuleEntry, isList: true })
  modules?: ModuleEntry[] | null;

  @Field({ type: DutyEntry, isList: true })
  duties?: DutyEntry[] | null;

  @Field({ type: TemplateEntry, isList: true, may: 'never be missing' })
  roleTemplates!: TemplateEntry[];
}

export class ImportRequest {
  @Field({ type: BundleDocument, may: 'never be missing' })
  bundle!: BundleDocument;

  // An empty value is refused, so that a script's unset variable cannot turn a preview into an import.
  @Field({ type: 'boolean', may: 'be absent or null' })
  dryRun?: boolean | null;

  @Field({ type: 'boolean' })
  force?: boolean | null;
}
