import type { SchemaObject } from '@nestjs/swagger';
import { z } from 'zod';

const text = { type: 'string' } as const;
const integer = { type: 'integer' } as const;

export const ERROR_REFERENCE = { $ref: '#/components/schemas/Error' };

export const objectOf = (properties: Required<SchemaObject>['properties']): SchemaObject => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});

export const ERROR_SCHEMA = objectOf({
  httpStatusCode: integer,
  httpStatusDescription: text,
  message: text,
  translatedMessage: text,
  errorMessage: objectOf({ errorMessageId: integer, errorMessageLink: text }),
  parameters: { type: 'array', items: objectOf({ index: integer, value: text }) },
  stackTrace: { type: 'string', nullable: true, description: 'Always null' },
  innerErrors: { type: 'array', items: ERROR_REFERENCE },
});

/** Nest puts `nullable` beside a reference, where OpenAPI 3.0 gives it no effect. */
export function admitNullGroups({ properties = {} }: SchemaObject): void {
  for (const [name, { nullable, allOf }] of Object.entries(properties as Record<string, SchemaObject>)) {
    if (nullable && allOf) properties[name] = { anyOf: [...allOf, { type: 'object', nullable, enum: [null] }] };
  }
}

/** Objects stay open, since a later release may add fields. `$select` can leave out any field of a selectable item. */
export function schemaOf(schema: z.ZodType, { isSelectable = false } = {}): SchemaObject {
  return z.toJSONSchema(schema, {
    target: 'openapi-3.0',
    override: ({ jsonSchema }) => {
      delete jsonSchema.additionalProperties;
      if (isSelectable) delete jsonSchema.required;
      if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  }) as SchemaObject;
}
