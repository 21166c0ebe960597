import { z } from 'zod';
import { ApiError, type FoundEntities } from '#contract';
import { digestOf } from '#runtime';
import type { ActionSearch } from './questions.js';

const MAX_RESULTS = 10_000;

// A token is no secret and grants nothing: each page is decided anew.
const TOKEN = z.object({ search: z.string(), limit: z.int().min(0), after: z.string() });

/** One page of what a search found, in order of code unit. It holds its place while access changes. */
export function pageOf(
  found: string[],
  company: string,
  { page: asked, ...question }: Pick<ActionSearch, 'page'>,
): { page: FoundEntities['page']; items: string[] } {
  const search = digestOf(JSON.stringify([company, question]));
  const token = asked?.token ? opened(asked.token) : undefined;
  const limit = asked?.limit ?? token?.limit ?? MAX_RESULTS;
  if (token && (token.search !== search || token.limit !== limit)) throw new ApiError('pageToken');

  const [all, start] = [[...new Set(found)].sort(), token?.after ?? ''];
  const rest = all.filter((item) => item > start);
  const items = rest.slice(0, Math.min(limit, MAX_RESULTS));

  const next = items.length < rest.length && JSON.stringify({ search, limit, after: items.at(-1) ?? start });
  const page = { next_token: Buffer.from(next || '').toString('base64url'), count: items.length, total: all.length };
  return { page: asked || next ? page : undefined, items };
}

function opened(token: string): z.infer<typeof TOKEN> {
  try {
    return TOKEN.parse(JSON.parse(Buffer.from(token, 'base64url').toString()));
  } catch {
    throw new ApiError('pageToken');
  }
}
