import { applyDecorators } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiExtraModels,
  ApiOperation,
  ApiQuery,
  ApiResponse,
  getSchemaPath,
} from '@nestjs/swagger';
import type { ApiResponseOptions, SchemaObject } from '@nestjs/swagger';
import { STATUS_CODES } from 'node:http';
import { KINDS } from '#catalog';
import { DEFAULT_TOP, FORMATS, PAGING } from '#rambase';
import { newestVersionOf, type OperationSpec } from '../http/operation.js';
import { ERROR_REFERENCE, objectOf, schemaOf } from './schemas.js';

const TEXT: SchemaObject = { type: 'string' };
const TIME: SchemaObject = { type: 'string', format: 'date-time' };
const COUNT: SchemaObject = { type: 'integer', minimum: 0 };

const query = (name: string, schema: SchemaObject, description: string): MethodDecorator =>
  ApiQuery({ name, schema, description, required: false });

/** An operation's declaration, told to OpenAPI. */
export function documented(operation: OperationSpec): MethodDecorator {
  const { summary, isOpen, takesAsOf, input, document, output, paged, status = 200 } = operation;
  const errors = { description: 'A refusal', content: inEveryFormat(ERROR_REFERENCE) };
  return applyDecorators(
    ApiOperation({ summary, description: descriptionOf(operation), ...(isOpen && { security: [] }) }),
    ...(isOpen ? [] : commonParameters()),
    ...(output ? [query('$select', TEXT, 'A comma list of the fields to return')] : []),
    ...(takesAsOf ? [query('asOf', TIME, 'The working copy as it stood at this time. Needs repository:read.')] : []),
    ...(paged ? listParameters(paged) : []),
    ...(input ? requestBody(input) : []),
    ...(document ? [ApiExtraModels(document.dto)] : []),
    ...[status].flat().map((code) => ApiResponse(success(operation, code))),
    ApiResponse({ status: '4XX', ...errors }),
    ...(isOpen ? [] : [ApiResponse({ status: 503, ...errors, description: 'Try again later' })]),
  );
}

function descriptionOf(operation: OperationSpec): string | undefined {
  const { needs, needsToLook, version2 } = operation;
  if (!needs) return undefined;
  const instead = needsToLook ? `, or only ${needsToLook.join(', ')} where nothing is changed` : '';
  const fields = version2?.paged ? ` Its fields for $filter: ${Object.keys(version2.paged.fields).join(', ')}.` : '';
  const version = version2 ? `1, or 2 with $useMinimumVersion=2.${fields}` : `${newestVersionOf(operation)}.`;
  return `Needs ${needs.join(', ')}${instead}. Version ${version}`;
}

function commonParameters(): MethodDecorator[] {
  return [
    query('$db', { type: 'string', example: 'DEV' }, "The company. Default: the client's first"),
    query('$format', { type: 'string', enum: [...FORMATS] }, 'Default: by the Accept header, else JSON'),
    query('$expand', TEXT, 'Accepted, and without effect: every field is always there'),
    query('$lang', TEXT, 'eng, nob or swe'),
    query('$showDomainDescriptions', { type: 'boolean' }, 'Adds a description beside each coded field'),
    query('$useMinimumVersion', COUNT, "Chooses version 2 where there is one. Refuses if the resource's is lower"),
  ];
}

function listParameters({ fields, maxTop }: Required<OperationSpec>['paged']): MethodDecorator[] {
  const names = Object.keys(fields).join(', ');
  return [
    query('$filter', TEXT, `Such as \`${Object.keys(fields)[0]} gt 5\`. Fields: ${names}`),
    query('$orderby', TEXT, 'A comma list of the same fields, each with asc or desc'),
    query('$top', COUNT, `Default ${DEFAULT_TOP}, at most ${maxTop}. $max asks for the most`),
    query('$skip', COUNT, 'Items to pass over'),
    query('$pageKey', TEXT, "A key from an answer's paging"),
    query('$inlinecount', { type: 'string', enum: ['allpages', 'none'] }, 'allpages adds the size and the last page'),
  ];
}

function requestBody({ wrapper, dto, isOptional }: Required<OperationSpec>['input']): MethodDecorator[] {
  const description = 'JSON, wrapped or bare. The same tree in PascalCase is read as XML.';
  const schema = objectOf({ [wrapper]: { $ref: getSchemaPath(dto) } });
  return [
    ApiExtraModels(dto),
    ApiConsumes('application/json'),
    ApiBody({ description, schema, required: !isOptional }),
  ];
}

function success({ output, document, plain, paged, version2 }: OperationSpec, status: number): ApiResponseOptions {
  const response = { status, description: STATUS_CODES[status] };
  if (plain) return { ...response, content: { 'application/json': { schema: schemaOf(plain) } } };
  if (document)
    return {
      ...response,
      content: inEveryFormat(objectOf({ [document.root]: { $ref: getSchemaPath(document.dto) } })),
    };
  if (!output || status === 202) return response;

  const items = [output, version2?.output].flatMap((one) => (one ? schemaOf(one.item, { isSelectable: true }) : []));
  const item = items.length > 1 ? { anyOf: items } : items[0]!;
  const schema = objectOf({
    [output.root]: output.isList ? { type: 'array', items: item } : item,
    ...(paged && { paging: schemaOf(PAGING) }),
  });
  const headers = {
    'Rolebook-Position': { description: 'The last event that the answer reflects', schema: COUNT },
    ...(output.root in KINDS && { ETag: { description: 'For If-Match. Not with asOf', schema: TEXT } }),
    ...(status === 201 && `${output.root}Link` in output.item.shape && { Location: { schema: TEXT } }),
  };
  return { ...response, headers, content: inEveryFormat(schema) };
}

function inEveryFormat(schema: SchemaObject | { $ref: string }): Record<string, object> {
  return { 'application/json': { schema }, 'application/xml': {}, 'text/html': {} };
}
