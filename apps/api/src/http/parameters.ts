// A request's parameters and body are used or refused. One that was passed over would give an answer that only looks right.
import type { FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { fieldsOf, type Query } from '#rambase';
import type { OperationSpec } from './operation.js';

const OF_EVERY_ROUTE = ['$db', '$access_token', '$format', '$lang', '$useMinimumVersion'];
/** RamBase's clients may send these anywhere. They only ask for more fields, and the last two for none that Rolebook has. */
const WIDENING = ['$expand', '$showDomainDescriptions', '$showDomainValues', '$showCustomFields'];
const OF_LISTS = ['$filter', '$orderby', '$top', '$skip', '$pageKey', '$inlinecount'];
const WITH_DOLLAR = [...OF_EVERY_ROUTE, '$select', ...WIDENING, ...OF_LISTS];
/** Browsers' libraries add it to get past caches, which it has done by the time it is here. */
const CACHE_BUSTER = '_';

const among = (names: string[], name: string): string | undefined =>
  names.find((one) => one.toLowerCase() === name.toLowerCase());

const ownTo = ({ takesAsOf, parameters = {} }: OperationSpec): string[] => [
  ...Object.keys(parameters),
  ...(takesAsOf ? ['asOf'] : []),
];

/** `isDrawn` is for a read that is drawn as a page of the console, which has lists and parameters of its own. */
export function assertKnownParameters(query: Query, operation: OperationSpec, isDrawn = false): void {
  const { parameters = {} } = operation;
  for (const [name, value] of query.entries) {
    if (name === CACHE_BUSTER || OF_EVERY_ROUTE.includes(name)) continue;
    const own = among(ownTo(operation), name);
    if (own && !value.trim() && !parameters[own]?.mayBeEmpty && !isDrawn) throw new ApiError('valueEmpty', [own]);
    if (own || among(isDrawn ? WITH_DOLLAR : commonTo(operation), name)) continue;

    const refusal = refusalOf(name, operation);
    const mayBeOfPage = isDrawn && !name.includes('$') && refusal.code === 'parameterUnknown';
    if (!mayBeOfPage) throw refusal;
  }
}

function commonTo({ paged, document, plain }: OperationSpec): string[] {
  return [...OF_EVERY_ROUTE, ...(document || plain ? [] : ['$select']), ...WIDENING, ...(paged ? OF_LISTS : [])];
}

function refusalOf(name: string, operation: OperationSpec): ApiError {
  const { input, paged } = operation;
  if (!name.trim()) return new ApiError('parameterNameless');
  if (among(['asOf'], name)) return new ApiError('asOfUnsupported');

  const withDollar = among(WITH_DOLLAR, `$${name}`);
  if (withDollar) return new ApiError('parameterLacksDollar', [name, withDollar]);
  const listField = paged && among(Object.keys(paged.fields), name);
  if (listField) return new ApiError('fieldAsParameter', [listField]);
  const bodyFields = input ? [...fieldsOf(input.dto).keys()] : [];
  if (bodyFields.length > 0 && !name.includes('$')) return new ApiError('fieldInQuery', [name, bodyFields.join(', ')]);

  const taken = [...ownTo(operation), ...commonTo(operation)];
  return new ApiError('parameterUnknown', [name, taken.join(', ')]);
}

/** Some HTTP libraries cannot send a request without a body. */
const SAYS_NOTHING = /^\s*(\{\s*\}|null|"")?\s*$/;

export function takesNoBody(operation: OperationSpec | undefined): boolean {
  if (!operation) return false;
  const { input, file, question, isOpen, isPage } = operation;
  return !(input || file || question || isOpen || isPage);
}

export function hasBody({ body, headers }: FastifyRequest): boolean {
  // The body of a GET is never read.
  return Buffer.isBuffer(body)
    ? !SAYS_NOTHING.test(body.toString())
    : Number(headers['content-length']) > 'null'.length;
}
