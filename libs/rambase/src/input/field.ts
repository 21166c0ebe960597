import 'reflect-metadata';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { IsArray, IsBoolean, IsInt, IsObject, IsString, IsUUID, ValidateBy, ValidateIf } from 'class-validator';
import { Refusal } from '#catalog';
import type { WireErrorCode } from '../wire-error.js';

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

const SCALARS = {
  text: { validator: IsString, fault: 'notText', docs: { type: String } },
  uuid: { validator: (options: object) => IsUUID('loose', options), fault: 'notUuid', docs: { type: String } },
  integer: { validator: IsInt, fault: 'notInteger', docs: { type: 'integer' } },
  boolean: { validator: IsBoolean, fault: 'notBoolean', docs: { type: Boolean } },
} as const;

const FIELDS = new Map<object, Map<string, FieldOptions>>();

export function fieldsOf(dto: object): Map<string, FieldOptions> {
  return FIELDS.get(dto) ?? new Map(FIELDS.get(Object.getPrototypeOf(dto) as object));
}

/** Declares a field once, for class-transformer, class-validator and OpenAPI. A validator's message is an error code. */
export function Field(field: FieldOptions): PropertyDecorator {
  const { type, isList: each = false, may, docs } = field;
  const mayBeNull = may === undefined || may === 'be absent or null';
  const isExcused = (value: unknown): boolean =>
    value === undefined ? may !== 'never be missing' : value === null && mayBeNull;
  const fault = (message: WireErrorCode): { each: boolean; message: WireErrorCode } => ({ each, message });

  const decorators: PropertyDecorator[] = [
    ValidateIf((_, value) => !isExcused(value)),
    ...(each ? [IsArray({ message: 'notList' })] : []),
    ...(typeof type === 'string'
      ? [Transform(({ value }) => coerced(field, value)), SCALARS[type].validator(fault(SCALARS[type].fault))]
      : [Type(() => type), IsObject(fault('notGroup'))]),
    ...(field.rule ? [ValidateBy({ name: 'rule', validator: { validate: (value) => !ruleFault(field, value) } })] : []),
    ApiProperty({
      ...(typeof type === 'string' ? SCALARS[type].docs : { type }),
      isArray: each,
      required: may === 'never be missing',
      ...(mayBeNull && { nullable: true }),
      ...docs,
    } as ApiPropertyOptions),
  ];

  return (prototype, property) => {
    FIELDS.set(prototype.constructor, fieldsOf(prototype.constructor).set(String(property), field));
    for (const decorate of decorators) decorate(prototype, property);
  };
}

/** A value of the wrong type is not the rule's to judge. */
export function ruleFault({ type, rule }: FieldOptions, value: unknown): Refusal | undefined {
  const fits = type === 'text' ? typeof (value ?? '') === 'string' : Number.isInteger(value);
  try {
    if (fits) rule?.(value as never);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** XML has only text, and many JSON clients quote their numbers. */
function coerced(field: FieldOptions, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => coerced(field, item));
  if (typeof value !== 'string' || field.type === 'text') return value;

  const text = value.trim().toLowerCase();
  if (field.type === 'integer' && /^[-+]?\d{1,30}(\.00?)?$/.test(text)) return Number(text);
  if (field.type === 'boolean' && ['true', 'false', '1', '0'].includes(text)) return text === 'true' || text === '1';
  return text;
}
