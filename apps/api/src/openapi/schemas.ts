import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';
import { z } from 'zod';

export type Schema = SchemaObject | ReferenceObject;

export const TEXT: SchemaObject = { type: 'string' };
export const COUNT: SchemaObject = { type: 'integer', minimum: 0 };
export const TOP: SchemaObject = { anyOf: [COUNT, { type: 'string', enum: ['$max'] }] };
const INTEGER: SchemaObject = { type: 'integer' };
const ONLY_NULL: SchemaObject = { type: 'object', nullable: true, enum: [null] };

const NAMED = new Map<string, SchemaObject>();

export const referenceTo = (name: string): ReferenceObject => ({ $ref: `#/components/schemas/${name}` });

/** Puts a schema among the document's components, where a generator makes a type of that name from it. */
export function named(name: string, schema: SchemaObject): ReferenceObject {
  if (JSON.stringify(NAMED.get(name) ?? schema) !== JSON.stringify(schema)) {
    throw new Error(`Two schemas are named ${name}`);
  }
  NAMED.set(name, schema);
  return referenceTo(name);
}

export function nameOf(schema: z.ZodType): string {
  const name = schema.meta()?.id;
  if (!name) throw new Error("An answer's schema needs a name for OpenAPI: add .meta({ id })");
  return name;
}

export const objectOf = (properties: Record<string, Schema>): SchemaObject => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});

const OF_EVERY_ERROR = objectOf({
  httpStatusCode: INTEGER,
  httpStatusDescription: TEXT,
  message: TEXT,
  translatedMessage: TEXT,
  errorMessage: objectOf({ errorMessageId: INTEGER, errorMessageLink: TEXT }),
  parameters: { type: 'array', items: objectOf({ index: INTEGER, value: TEXT }) },
  stackTrace: { type: 'string', nullable: true, description: 'Always null' },
  innerErrors: { type: 'array', items: referenceTo('Error') },
});

export const ERROR = named('Error', {
  ...OF_EVERY_ERROR,
  properties: {
    ...OF_EVERY_ERROR.properties,
    row: { ...INTEGER, description: 'Only for a fault in a row of a spreadsheet' },
  },
});

export const LOGIN_ERROR = named('LoginError', {
  allOf: [ERROR, objectOf({ error: { ...TEXT, description: "OAuth's name for it" }, error_code: INTEGER })],
});

/** Those of the bodies, which Nest has made from the DTOs, and those of the answers. */
export function allSchemas(ofBodies: Record<string, SchemaObject>): Record<string, SchemaObject> {
  for (const [name, schema] of Object.entries(ofBodies)) named(name, withNullGroups(schema));
  for (const [name, schema] of Object.entries(contractSchemas())) named(name, schema);
  return Object.fromEntries([...NAMED].sort(([left], [right]) => (left < right ? -1 : 1)));
}

/** Nest puts `nullable` beside a reference, where OpenAPI 3.0 gives it no effect. */
function withNullGroups(schema: SchemaObject): SchemaObject {
  const fields = Object.entries(schema.properties as Record<string, SchemaObject>);
  const properties = fields.map(([name, field]): [string, SchemaObject] => {
    const { nullable, allOf, description } = field;
    if (!allOf) return [name, field];
    return [name, { description, ...(nullable ? { anyOf: [...allOf, ONLY_NULL] } : { allOf }) }];
  });
  return { ...schema, properties: Object.fromEntries(properties) };
}

/** Every schema that has an id. Objects stay open, since a later release may add fields. */
function contractSchemas(): Record<string, SchemaObject> {
  const { schemas } = z.toJSONSchema(z.globalRegistry, {
    target: 'openapi-3.0',
    uri: (name) => referenceTo(name).$ref,
    override: ({ jsonSchema }) => {
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  });
  return Object.fromEntries(
    Object.entries(schemas).map(([name, { $id, id, ...schema }]) => [name, schema as SchemaObject]),
  );
}
