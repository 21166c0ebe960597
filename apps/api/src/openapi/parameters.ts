import type { ParameterObject, SchemaObject } from '@nestjs/swagger';
import { FIRST_USER_ID } from '#catalog';
import { DEFAULT_TOP, FORMATS } from '#rambase';
import { TAGGED, type OperationSpec } from '../http/index.js';
import { COUNT, TEXT, TOP } from './schemas.js';

export interface Route {
  isRead: boolean;
  /** As OpenAPI has it, such as `/system/users/{userId}`. */
  path: string;
}

const TIME: SchemaObject = { type: 'string', format: 'date-time' };
const SELECT = 'A comma list of the fields to return. The others are then left out, even those that a schema requires';
const EXAMPLE_IDS: Record<string, number> = { commitId: 1, errorMessageId: 109048, userId: FIRST_USER_ID };

function query(name: string, schema: SchemaObject, description?: string, required = false): ParameterObject {
  return { name, in: 'query', required, description, schema };
}

function header(name: string, schema: SchemaObject, description: string): ParameterObject {
  return { name, in: 'header', description, schema };
}

/** `own` are the headers and ids that a route tells of with Nest's decorators. A generated client depends on the order. */
export function parametersOf(operation: OperationSpec, route: Route, own: ParameterObject[]): ParameterObject[] {
  const ids = [...route.path.matchAll(/\{(\w+)\}/g)]
    .map(([, name]) => name!)
    .filter((name) => !own.some((one) => one.name === name))
    .map((name) => ({ name, in: 'path', required: true, schema: { ...COUNT, example: EXAMPLE_IDS[name] ?? 100000 } }));
  const ownIn = (place: string): ParameterObject[] => own.filter((one) => one.in === place);
  return [
    ...(ids as ParameterObject[]),
    ...headersOf(route),
    ...ownIn('header'),
    ...queryOf(operation),
    ...ownIn('path'),
  ];
}

function headersOf({ isRead, path }: Route): ParameterObject[] {
  const minPosition = header('Rolebook-Min-Position', COUNT, 'Catch up to this position first; 503 after 5 s');
  if (!path.startsWith('/system/')) return path.startsWith('/access/') ? [minPosition] : [];

  const [objectId, below] = new RegExp(`\\{(?:${TAGGED.join('|')})Id\\}(.*)`).exec(path) ?? [];
  const repeats = 'A repeat writes nothing. It gets the first answer for 24 hours, and then 422';
  return [
    minPosition,
    !isRead && header('Idempotency-Key', { ...TEXT, maxLength: 255 }, repeats),
    !isRead && objectId && header('If-Match', TEXT, 'The ETag of what is changed'),
    isRead && objectId && !below && header('If-None-Match', TEXT, 'The ETag of the copy that the caller has'),
  ].filter((one) => !!one);
}

function queryOf(operation: OperationSpec): ParameterObject[] {
  const { isOpen, needsCompany, question, output, takesAsOf, paged, parameters = {} } = operation;
  if (isOpen) return [];
  return [
    needsCompany
      ? query('$db', { ...TEXT, example: 'DEV' }, 'The company. Required, unless the login has just one')
      : query('$db', TEXT, "The company, such as DEV. Default: the client's first"),
    query('$lang', TEXT, 'eng, nob or swe'),
    ...(question ? [] : ramBaseParameters(operation)),
    output && query('$select', TEXT, SELECT),
    takesAsOf && query('asOf', TIME, 'As it stood at this time. For a working copy, that needs repository:read.'),
    ...(paged ? listParameters(paged) : []),
    ...Object.entries(parameters).map(([name, one]) => query(name, one.schema, one.description, one.required)),
  ].filter((one) => !!one);
}

function ramBaseParameters({ expands, output }: OperationSpec): ParameterObject[] {
  const byAccept = 'Default: by the Accept header, else JSON';
  const csv = 'csv gives a file with a row for each item of the whole list, unless $top or $skip is given';
  return [
    output?.isList
      ? query('$format', { ...TEXT, enum: [...FORMATS, 'csv'] }, `${byAccept}. ${csv}`)
      : query('$format', { ...TEXT, enum: [...FORMATS] }, byAccept),
    query('$expand', TEXT, expands ? `Adds to a $select: ${expands.join(', ')}` : 'Accepted, and without effect'),
    query('$showDomainDescriptions', { type: 'boolean' }, 'Adds a description beside each coded field'),
    query('$useMinimumVersion', COUNT, "Refuses if the resource's version is lower"),
  ];
}

function listParameters({ fields, maxTop }: Required<OperationSpec>['paged']): ParameterObject[] {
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
