import { applyDecorators } from '@nestjs/common';
import { ApiExtraModels, ApiOperation, ApiQuery, ApiResponse } from '@nestjs/swagger';
import type { OperationObject, SchemaObject } from '@nestjs/swagger';
import { DEFAULT_TOP, FORMATS, type Dto } from '#rambase';
import type { OperationSpec } from '../http/operation.js';
import { responsesOf } from './responses.js';
import { COUNT, nameOf, objectOf, referenceTo, TEXT, TOP } from './schemas.js';

const TIME: SchemaObject = { type: 'string', format: 'date-time' };
const SELECT = 'A comma list of the fields to return. The others are then left out, even those that a schema requires';

const query = (name: string, schema: SchemaObject, description: string): MethodDecorator =>
  ApiQuery({ name, schema, description, required: false });

/** An operation's declaration, told to OpenAPI. */
export function documented(operation: OperationSpec): MethodDecorator {
  const {
    summary,
    isOpen,
    needs = [],
    needsOneOf,
    takesAsOf,
    input,
    file,
    question,
    document,
    output,
    paged,
  } = operation;
  const logins = needsOneOf?.map((permission) => ({ login: [permission] })) ?? [{ login: needs }];
  const security: Record<string, string[]>[] = isOpen ? [] : [{ token: [] }, ...logins];
  return applyDecorators(
    ApiOperation({
      summary,
      description: descriptionOf(operation),
      security,
      ...(input && requestBody(input)),
      ...(file && fileBody(file)),
      ...(question && questionBody(question)),
    }),
    ...(isOpen
      ? []
      : [
          operation.needsCompany
            ? query('$db', { ...TEXT, example: 'DEV' }, 'The company. Required, unless the login has just one')
            : query('$db', TEXT, "The company, such as DEV. Default: the client's first"),
          query('$lang', TEXT, 'eng, nob or swe'),
        ]),
    ...(isOpen || question ? [] : ramBaseParameters(operation)),
    ...(output ? [query('$select', TEXT, SELECT)] : []),
    ...(takesAsOf
      ? [query('asOf', TIME, 'As it stood at this time. For a working copy, that needs repository:read.')]
      : []),
    ...(paged ? listParameters(paged) : []),
    ...Object.entries(operation.parameters ?? {}).map(([name, { schema, description, required = false }]) =>
      ApiQuery({ name, schema, description, required }),
    ),
    ApiExtraModels(...[input, document].flatMap((body) => body?.dto ?? [])),
    ...responsesOf(operation).map((response) => ApiResponse(response)),
  );
}

function descriptionOf(operation: OperationSpec): string | undefined {
  const { needs, needsOneOf, needsToLook, version = 1 } = operation;
  const needed = needs?.join(', ') ?? needsOneOf?.join(' or ');
  if (needed === undefined) return undefined;
  const instead = needsToLook ? `, or only ${needsToLook.join(', ')} where nothing is changed` : '';
  return `Needs ${needed}${instead}. Version ${version}.`;
}

function ramBaseParameters({ expands }: OperationSpec): MethodDecorator[] {
  return [
    query('$format', { type: 'string', enum: [...FORMATS] }, 'Default: by the Accept header, else JSON'),
    query('$expand', TEXT, expands ? `Adds to a $select: ${expands.join(', ')}` : 'Accepted, and without effect'),
    query('$showDomainDescriptions', { type: 'boolean' }, 'Adds a description beside each coded field'),
    query('$useMinimumVersion', COUNT, "Refuses if the resource's version is lower"),
  ];
}

function listParameters({ fields, maxTop }: Required<OperationSpec>['paged']): MethodDecorator[] {
  const names = Object.keys(fields).join(', ');
  return [
    query('$filter', TEXT, `Such as \`${Object.keys(fields)[0]} gt 5\`. Fields: ${names}`),
    query('$orderby', TEXT, 'A comma list of the same fields, each with asc or desc'),
    query('$top', TOP, `Default ${DEFAULT_TOP}, at most ${maxTop}. $max asks for the most`),
    query('$skip', COUNT, 'Items to pass over'),
    query('$pageKey', TEXT, "A key from an answer's paging"),
    query('$inlinecount', { type: 'string', enum: ['allpages', 'none'] }, 'allpages adds the size and the last page'),
  ];
}

/** Without a DTO's `example`, /docs fills every field with a placeholder, and such a body is refused. */
function requestBody({ wrapper, dto, isOptional }: Required<OperationSpec>['input']): Partial<OperationObject> {
  const description = 'JSON, wrapped or bare. The same tree in PascalCase is read as XML.';
  const { example } = dto as Dto & { example?: object };
  const json = { schema: objectOf({ [wrapper]: referenceTo(dto.name) }), example: example && { [wrapper]: example } };
  return { requestBody: { description, required: !isOptional, content: { 'application/json': json } } };
}

function fileBody({ mediaTypes, maxMebibytes, example }: Required<OperationSpec>['file']): Partial<OperationObject> {
  const description = `The file itself, not a form, of up to ${maxMebibytes} MiB. Its bytes tell its format.`;
  const content = Object.fromEntries(
    mediaTypes.map((type, index) => [
      type,
      index === 0 ? { schema: TEXT, example } : { schema: { ...TEXT, format: 'binary' } },
    ]),
  );
  return { requestBody: { description, required: true, content } };
}

function questionBody({ schema, example }: Required<OperationSpec>['question']): Partial<OperationObject> {
  return {
    requestBody: { required: true, content: { 'application/json': { schema: referenceTo(nameOf(schema)), example } } },
  };
}
