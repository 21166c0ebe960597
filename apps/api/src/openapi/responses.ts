import { STATUS_CODES } from 'node:http';
import type { ContentObject, HeadersObject, ResponseObject, ResponsesObject } from '@nestjs/swagger';
import { TOKEN } from '#contract';
import { PAGING, pascalCase } from '#rambase';
import { TAGGED, type OperationSpec } from '../http/index.js';
import type { Route } from './parameters.js';
import { COUNT, ERROR, LOGIN_ERROR, named, nameOf, objectOf, referenceTo, TEXT, type Schema } from './schemas.js';

const POSITION = { 'Rolebook-Position': { description: 'The last event that the answer reflects', schema: COUNT } };
const ETAG = { ETag: { description: 'For If-Match and If-None-Match. Not with asOf', schema: TEXT } };
const RETRY_AFTER = { 'Retry-After': { description: 'In seconds', schema: COUNT } };
const DISPOSITION = { 'Content-Disposition': { description: "With $format=csv: the file's name", schema: TEXT } };
const WITHHELD = {
  'Rolebook-Withheld': { description: 'The types of object that are left out for want of access:read', schema: TEXT },
};
const CURSOR = { 'Rolebook-Cursor': { description: 'Of a page: the cursor of the next', schema: TEXT } };
const CHALLENGE = { 'WWW-Authenticate': { schema: TEXT } };

/** Every answer that follows from an operation's declaration. */
export function responsesOf(operation: OperationSpec, { isRead, path }: Route): ResponsesObject {
  const successes = [operation.status ?? 200]
    .flat()
    .map((status): [number, ResponseObject] => [
      status,
      { description: STATUS_CODES[status]!, ...success(operation, status) },
    ]);
  // A condition is judged on every route, also where no ETag could meet it.
  const conditions = path.startsWith('/system/') && { ...(isRead && { 304: NOT_MODIFIED }), 412: PRECONDITION_FAILED };
  return { ...failures(operation), ...Object.fromEntries(successes), ...conditions };
}

const NOT_MODIFIED = { description: 'If-None-Match is `*`, or names the current ETag', headers: ETAG };
const PRECONDITION_FAILED = {
  description: 'If-Match does not hold or, on a write, If-None-Match does not',
  content: inEveryFormat(ERROR),
};

function failures({ isOpen, plain, question }: OperationSpec): ResponsesObject {
  const isLogin = plain === TOKEN;
  const content = isLogin ? asJson(LOGIN_ERROR) : question ? asJson(ERROR) : inEveryFormat(ERROR);
  const failure = (description: string, headers?: HeadersObject): ResponseObject => ({ description, headers, content });
  const refusal = { '4XX': failure('A refusal. One that asks for too much time, memory or room is 400 or 413') };
  if (isLogin) {
    return {
      401: failure('The id or the secret in HTTP Basic is wrong', CHALLENGE),
      429: failure('Too many failed logins', RETRY_AFTER),
      503: failure('Busy with large requests', RETRY_AFTER),
      ...refusal,
    };
  }
  if (isOpen) return refusal;
  return {
    401: failure('The token is missing, wrong or expired', CHALLENGE),
    403: failure('Not allowed. If the token lacks a permission, the challenge names it', CHALLENGE),
    503: failure('Busy with large requests, being rebuilt, catching up or without its log', RETRY_AFTER),
    ...refusal,
  };
}

function success(operation: OperationSpec, status: number): { headers?: HeadersObject; content?: ContentObject } {
  const { output, document, plain } = operation;
  if (operation.isText) return { content: { 'text/plain': { schema: TEXT } } };
  if (plain) return { ...(operation.question && { headers: POSITION }), content: asJson(referenceTo(nameOf(plain))) };
  if (document) {
    const { root, dto } = document;
    const schema = named(`${pascalCase(root)}Answer`, objectOf({ [root]: referenceTo(dto.name) }));
    return { headers: POSITION, content: inEveryFormat(schema) };
  }
  if (!output || status === 202) return { headers: POSITION };

  const { root, item, isList } = output;
  const headers = {
    ...POSITION,
    ...(TAGGED.includes(root) && ETAG),
    ...(status === 201 && `${root}Link` in item.shape && { Location: { schema: TEXT } }),
    ...(isList && DISPOSITION),
    ...(operation.withholdsPeople && WITHHELD),
    ...(operation.canBeFollowed && CURSOR),
  };
  const others = [...(isList ? ['text/csv'] : []), ...(operation.canBeFollowed ? ['text/event-stream'] : [])];
  return { headers, content: inEveryFormat(wrapped(output, operation), ...others) };
}

function wrapped({ root, item, isList }: Required<OperationSpec>['output'], { paged }: OperationSpec): Schema {
  const one = referenceTo(nameOf(item));
  const schema = objectOf({
    [root]: isList ? { type: 'array', items: one } : one,
    ...(paged && { paging: referenceTo(nameOf(PAGING)) }),
  });
  return named(nameOf(item) + (isList ? 'List' : 'Answer'), schema);
}

function asJson(schema: Schema): ContentObject {
  return { 'application/json': { schema } };
}

/** A generated client takes an answer to be any of its formats, so one with another schema, or none, would blur its type. */
function inEveryFormat(schema: Schema, ...others: string[]): ContentObject {
  const types = ['application/json', 'application/xml', 'text/html', ...others];
  return Object.fromEntries(types.map((type) => [type, { schema }]));
}
