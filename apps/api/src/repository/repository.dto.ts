import { checked, MAX_TEXT_LENGTH } from '#catalog';
import { Field } from '#rambase';

// An empty value is refused: it is more likely a script's unset variable than a wish to skip the check.
const REVIEWED_AT = {
  type: 'integer',
  may: 'be absent or null',
  docs: { description: 'The Rolebook-Position of the list of changes that was reviewed.' },
} as const;

export class CreateCommit {
  static readonly example: CreateCommit = { message: 'Add the stock controller' };

  @Field({
    type: 'text',
    may: 'never be missing',
    rule: checked.message,
    docs: { minLength: 1, maxLength: MAX_TEXT_LENGTH },
  })
  message!: string;

  @Field({
    type: 'integer',
    isList: true,
    docs: { description: 'With no list of ids at all, every change is committed.' },
  })
  roleTemplateIds?: number[] | null;

  @Field(REVIEWED_AT)
  reviewedAt?: number | null;

  @Field({ type: 'integer', isList: true })
  dutyIds?: number[] | null;

  @Field({ type: 'integer', isList: true })
  moduleIds?: number[] | null;
}

export class CreateRevert {
  static readonly example: CreateRevert = { message: 'Take the stock controller out again' };

  @Field({ type: 'text', docs: { maxLength: MAX_TEXT_LENGTH, description: 'Default: one that names the commit' } })
  message?: string | null;
}

export class CommitReference {
  static readonly example: CommitReference = { commitId: 1 };

  @Field({ type: 'integer', may: 'never be missing', docs: { minimum: 1 } })
  commitId!: number;
}

export class CreateDeployment extends CommitReference {
  @Field({
    type: 'boolean',
    docs: { description: 'Accept that users get duties that conflict. It lifts nothing else' },
  })
  force?: boolean | null;
}

export class CreateApproval {
  static readonly example: CreateApproval = { comment: 'Agreed with the head of the warehouse' };

  @Field({ type: 'text', rule: checked.comment, docs: { maxLength: MAX_TEXT_LENGTH } })
  comment?: string | null;

  @Field(REVIEWED_AT)
  reviewedAt?: number | null;
}

/** The query of a route that reads as of a commit. */
export const OF_COMMIT = { commitId: { schema: { type: 'integer', minimum: 1 }, description: 'Default: the newest' } };
