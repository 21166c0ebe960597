import { KINDS } from '#catalog';
import { ApiError } from '#contract';
import { Answer } from './answer.js';
import type { CallRequest } from './call.js';
import type { RequestContext } from './request-context.js';

// If-Match and If-None-Match. A write to an object checks its own, in its transaction.

const ID_FIELDS = Object.values(KINDS).map(({ idField }) => idField);

/** What an answer shows of other objects is in `borrowed`. That tells a reader of a change, and stops no write. */
export const entityTag = (revision: string, borrowed?: string): string =>
  borrowed === undefined ? `"${revision}"` : `"${revision}.${borrowed}"`;

/** Proxies that compress make a tag weak, or add their coding to it, so such tags count. */
function tagsIn(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*?)(?:-gzip|-br|-zstd)?"$/, '$1'));
}

/** The revisions in `If-Match`, or `undefined` if any will do. */
export function revisionsToMatch(request: CallRequest): string[] | undefined {
  const tags = tagsIn(request.header('if-match'));
  return tags?.includes('*') ? undefined : tags?.map(revisionIn);
}

export function isInIfNoneMatch(request: CallRequest, etag: string | undefined): boolean {
  const [tags, own] = [tagsIn(request.header('if-none-match')), tagsIn(etag)?.[0]];
  return tags?.some((tag) => tag === '*' || tag === own) ?? false;
}

/** Only objects have ETags, so on any other route a condition on one cannot hold. */
export function assertMayMatch(context: RequestContext): void {
  const params = context.request.params as object;
  if (revisionsToMatch(context) && !ID_FIELDS.some((name) => name in params)) throw new ApiError('noMatch');
}

/** The answer to a read, once its conditions are applied. */
export function conditional(answer: Answer, context: RequestContext): Answer {
  if (answer.status !== 200 || !context.call || !['GET', 'HEAD'].includes(context.request.method)) return answer;
  if (context.header('if-match') === undefined && context.header('if-none-match') === undefined) return answer;

  const { ETag } = answer.headers;
  const [wanted, own] = [revisionsToMatch(context), tagsIn(ETag)?.map(revisionIn)];
  if (wanted && !own?.some((revision) => wanted.includes(revision))) throw new ApiError('noMatch');
  return isInIfNoneMatch(context, ETag) ? new Answer(304, undefined, answer.headers) : answer;
}

const revisionIn = (tag: string): string => tag.split('.')[0]!;
