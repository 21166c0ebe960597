import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';

/** A class whose properties carry `@Field`. */
export interface Dto<Instance extends object = object> {
  new (): Instance;
  /** Fields that answers have and requests may echo. They are ignored. */
  readOnly?: string[];
}

export interface FieldOptions {
  type: 'text' | 'integer' | 'boolean' | 'uuid' | Dto;
  isList?: boolean;
  /** Such a text is never empty in JSON: a script's unset variable must not mean "from now" or "for ever". */
  isDate?: boolean;
  /** What may stand for "no value". By default the field may be absent, null or empty. */
  may?: 'never be missing' | 'be absent' | 'be absent or null';
  /** The domain's own rule for the field, run early so that all the faults of one body are reported together. */
  rule?: (value: never) => unknown;
  docs?: ApiPropertyOptions;
}

const OPENAPI_TYPES = { text: String, uuid: String, integer: 'integer', boolean: Boolean } as const;

const FIELDS = new Map<object, Map<string, FieldOptions>>();

export function fieldsOf(dto: object): Map<string, FieldOptions> {
  return FIELDS.get(dto) ?? new Map(FIELDS.get(Object.getPrototypeOf(dto) as object));
}

export const mayBeNull = ({ may }: FieldOptions): boolean => may === undefined || may === 'be absent or null';

/** Declares a field once, for `bind` to check and for OpenAPI to print. */
export function Field(field: FieldOptions): PropertyDecorator {
  const { type, isList = false, may, docs } = field;
  const document = ApiProperty({
    type: typeof type === 'string' ? OPENAPI_TYPES[type] : type,
    isArray: isList,
    required: may === 'never be missing',
    ...(mayBeNull(field) && { nullable: true }),
    ...docs,
  } as ApiPropertyOptions);

  return (prototype, property) => {
    FIELDS.set(prototype.constructor, fieldsOf(prototype.constructor).set(String(property), field));
    document(prototype, property);
  };
}
