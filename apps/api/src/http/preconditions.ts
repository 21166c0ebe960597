import { OBJECT_TYPES } from '#catalog';
import { ApiError } from '#contract';
import { Answer } from './answer.js';
import type { CallRequest } from './call.js';
import type { RequestContext } from './request-context.js';

// If-Match and If-None-Match. A write to an object checks its own, in its transaction.

/** What has ETags, by the name that an answer wraps it in. With `Id` after it, that is its name in a path. */
export const TAGGED = [...OBJECT_TYPES, 'user', 'userAssignment'];

/** Time has changed this answer since its ETag was new, so that a copy with the same tag may be out of date. */
export class AgedAnswer<Body extends object> extends Answer<Body> {}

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

/** A condition on an ETag cannot hold on a route that has none. */
export function assertMayMatch(context: RequestContext): void {
  const params = context.request.params as object;
  if (revisionsToMatch(context) && !TAGGED.some((name) => `${name}Id` in params)) throw new ApiError('noMatch');
}

/** The answer to a read, once its conditions are applied. */
export function conditional(answer: Answer, context: RequestContext): Answer {
  if (answer.status !== 200 || !context.call || !['GET', 'HEAD'].includes(context.request.method)) return answer;
  if (context.header('if-match') === undefined && context.header('if-none-match') === undefined) return answer;

  const { ETag } = answer.headers;
  const [wanted, own] = [revisionsToMatch(context), tagsIn(ETag)?.map(revisionIn)];
  if (wanted && !own?.some((revision) => wanted.includes(revision))) throw new ApiError('noMatch');
  const isUnchanged = isInIfNoneMatch(context, answer instanceof AgedAnswer ? undefined : ETag);
  return isUnchanged ? new Answer(304, undefined, answer.headers) : answer;
}

const revisionIn = (tag: string): string => tag.split('.')[0]!;
