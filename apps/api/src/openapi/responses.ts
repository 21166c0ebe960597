import type { ApiResponseOptions, ContentObject, HeadersObject } from '@nestjs/swagger';
import { STATUS_CODES } from 'node:http';
import { TOKEN } from '#contract';
import { PAGING, pascalCase } from '#rambase';
import type { OperationSpec } from '../http/operation.js';
import { TAGGED } from '../http/preconditions.js';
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
export function responsesOf(operation: OperationSpec): ApiResponseOptions[] {
  const statuses = [operation.status ?? 200].flat();
  return [
    ...statuses.map((status) => ({ status, description: STATUS_CODES[status], ...success(operation, status) })),
    ...failures(operation).filter(({ status }) => !statuses.includes(status as number)),
  ];
}

export const NOT_MODIFIED = { description: 'If-None-Match is `*`, or names the current ETag', headers: ETAG };
export const PRECONDITION_FAILED = {
  description: 'If-Match does not hold or, on a write, If-None-Match does not',
  content: inEveryFormat(ERROR),
};

function failures({ isOpen, plain, question }: OperationSpec): ApiResponseOptions[] {
  const isLogin = plain === TOKEN;
  const content = isLogin ? asJson(LOGIN_ERROR) : question ? asJson(ERROR) : inEveryFormat(ERROR);
  const failure = (status: number | '4XX', description: string, headers?: HeadersObject): ApiResponseOptions => ({
    status,
    description,
    headers,
    content,
  });
  const refusal = failure('4XX', 'A refusal. One that asks for too much time, memory or room is 400 or 413');
  if (isLogin) {
    return [
      failure(401, 'The id or the secret in HTTP Basic is wrong', CHALLENGE),
      failure(429, 'Too many failed logins', RETRY_AFTER),
      refusal,
      failure(503, 'Busy with large requests', RETRY_AFTER),
    ];
  }
  if (isOpen) return [refusal];
  return [
    failure(401, 'The token is missing, wrong or expired', CHALLENGE),
    failure(403, 'Not allowed. If the token lacks a permission, the challenge names it', CHALLENGE),
    refusal,
    failure(503, 'Busy with large requests, being rebuilt, catching up or without its log', RETRY_AFTER),
  ];
}

function success(operation: OperationSpec, status: number): { headers?: HeadersObject; content?: ContentObject } {
  const { output, document, plain } = operation;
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
