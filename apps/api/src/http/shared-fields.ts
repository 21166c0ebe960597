import { checked, MAX_NAME_LENGTH, MAX_TEXT_LENGTH } from '#catalog';
import { Field, fieldsOf, type Dto } from '#rambase';

export const NAME = {
  type: 'text',
  may: 'never be missing',
  rule: checked.name,
  docs: { minLength: 1, maxLength: MAX_NAME_LENGTH },
} as const;

export const DESCRIPTION = { type: 'text', rule: checked.description, docs: { maxLength: MAX_TEXT_LENGTH } } as const;

export const ECHOED_STATUS = {
  type: 'integer',
  docs: { description: 'May be sent back as it was read. An API operation changes it' },
} as const;

/**
 * The body of a PUT, which may leave out any field of `dto`. Only the `clearable` may be null: taking a null level for
 * the default would quietly change someone's access.
 */
export function editOf<Body extends object>(dto: Dto<Body>, clearable: (keyof Body)[]): Dto<Partial<Body>> {
  class Edit {
    static readonly readOnly = dto.readOnly;
  }
  for (const [name, field] of fieldsOf(dto)) {
    Field(clearable.includes(name as keyof Body) ? field : { ...field, may: 'be absent' })(Edit.prototype, name);
  }
  return Edit;
}
