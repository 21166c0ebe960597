import { z } from 'zod';
import { ALPHABETS, type Alphabet, type Condition, type FieldNames } from '../fields/index.js';
import { compileFilter } from '../filter/compile.js';
import type { Query } from '../query.js';
import { WireError } from '../wire-error.js';
import { parseOrder, type SortTerm } from './order.js';

export const DEFAULT_TOP = 10;

const sortValues = z.array(z.union([z.string(), z.number()])).optional();

// A key is no secret and grants nothing: its filter and order are checked like those of any request.
const PAGE_KEY = z.object({
  position: z.int().min(1),
  top: z.int().min(0),
  filter: z.string().optional(),
  orderBy: z.string().optional(),
  alphabet: z.enum(ALPHABETS),
  parameters: z.record(z.string(), z.string().optional()).optional(),
  after: sortValues,
  before: sortValues,
});

/** A page is anchored to its neighbour's sort values, not to an offset, so it holds its place while others write. */
export type PageKey = z.infer<typeof PAGE_KEY>;

export const encodePageKey = (key: PageKey): string => Buffer.from(JSON.stringify(key)).toString('base64url');

function decodePageKey(text: string): PageKey {
  try {
    return PAGE_KEY.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new WireError('pageKey');
  }
}

export interface ListRequest {
  page: PageKey;
  filter: Condition | undefined;
  order: SortTerm[];
  wantsCount: boolean;
}

export function parseTop(query: Query, maxTop: number, fallback: number): number {
  if (query.text('$top')?.toLowerCase() === '$max') return maxTop;
  return Math.min(query.integer('$top') ?? fallback, maxTop);
}

/** A parameter that chooses a list's rows, such as `asOf`: from the request, or else as its page key remembers it. */
export function listParameter(query: Query, name: string): string | undefined {
  const keyText = query.text('$pageKey');
  return query.text(name) ?? (keyText && decodePageKey(keyText).parameters?.[name]);
}

/** A page key remembers its filter, order, alphabet and size, so it is enough by itself. */
export function parseListRequest(
  query: Query,
  fields: FieldNames,
  maxTop: number,
  language: Alphabet = 'eng',
): ListRequest {
  const keyText = query.text('$pageKey');
  const key = keyText === undefined ? undefined : decodePageKey(keyText);
  const position = Math.min((query.integer('$skip') ?? 0) + 1, Number.MAX_SAFE_INTEGER);
  const alphabet = key?.filter || key?.orderBy ? key.alphabet : language;

  const page: PageKey = {
    position,
    ...key,
    top: parseTop(query, maxTop, key?.top ?? DEFAULT_TOP),
    filter: query.text('$filter') ?? key?.filter,
    orderBy: query.text('$orderby') ?? key?.orderBy,
    alphabet,
  };
  const order = parseOrder(page.orderBy ?? '', fields, alphabet);

  if (key) {
    const isSameOrder = JSON.stringify(order) === JSON.stringify(parseOrder(key.orderBy ?? '', fields, alphabet));
    const anchorsFit = [key.after, key.before].every((anchor) => !anchor || anchor.length === order.length);
    if (!isSameOrder || !anchorsFit) throw new WireError('pageKey');
  }
  return {
    page,
    filter: compileFilter(page.filter, fields, alphabet),
    order,
    wantsCount: query.choice('$inlinecount', ['allpages', 'none']) === 'allpages',
  };
}
