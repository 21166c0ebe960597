import type { OperationObject, ParameterObject, ResponseObject, SchemaObject } from '@nestjs/swagger';
import { TAGGED } from '../http/preconditions.js';
import { FIRST_USER_ID } from '#catalog';
import { FORMATS } from '#rambase';
import { NOT_MODIFIED, PRECONDITION_FAILED } from './responses.js';
import { COUNT, TEXT } from './schemas.js';

const header = (name: string, description: string, schema: SchemaObject = TEXT): ParameterObject => ({
  name,
  in: 'header',
  description,
  schema,
});

const MIN_POSITION = header('Rolebook-Min-Position', 'Catch up to this position first; 503 after 5 s', COUNT);

const LIST_FORMAT: Partial<ParameterObject> = {
  schema: { ...TEXT, enum: [...FORMATS, 'csv'] },
  description:
    'Default: by the Accept header, else JSON. csv gives a file with a row for each item of the whole list, unless $top or $skip is given',
};

const EXAMPLE_IDS: Record<string, number> = { commitId: 1, errorMessageId: 109048, userId: FIRST_USER_ID };

/** Adds what follows from a route's method, path and answer. */
export function addImplied(operation: OperationObject, method: string, path: string): void {
  if (path.startsWith('/access/')) operation.parameters!.unshift(MIN_POSITION);
  if (!path.startsWith('/system/')) return;

  const isRead = method === 'get';
  const [objectId, below] = new RegExp(`\\{(?:${TAGGED.join('|')})Id\\}(.*)`).exec(path) ?? [];
  const headers = [
    MIN_POSITION,
    !isRead &&
      header('Idempotency-Key', 'A repeat writes nothing. It gets the first answer for 24 hours, and then 422', {
        ...TEXT,
        maxLength: 255,
      }),
    !isRead && objectId && header('If-Match', 'The ETag of what is changed'),
    isRead && objectId && !below && header('If-None-Match', 'The ETag of the copy that the caller has'),
  ];
  operation.parameters = [
    ...idsIn(path, operation),
    ...headers.filter((one) => !!one),
    ...(operation.parameters ?? []),
  ];
  if ((operation.responses[200] as ResponseObject | undefined)?.content?.['text/csv']) {
    operation.parameters = operation.parameters.map((one) =>
      'name' in one && one.name === '$format' ? { ...one, ...LIST_FORMAT } : one,
    );
  }
  // A condition is judged on every route, also where no ETag could meet it.
  Object.assign(operation.responses, isRead && { 304: NOT_MODIFIED }, { 412: PRECONDITION_FAILED });
}

function idsIn(path: string, { parameters = [] }: OperationObject): ParameterObject[] {
  // A route may have told of its own.
  const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name!);
  return names
    .filter((name) => !parameters.some((one) => 'name' in one && one.name === name))
    .map((name) => ({ name, in: 'path', required: true, schema: { ...COUNT, example: EXAMPLE_IDS[name] ?? 100000 } }));
}
