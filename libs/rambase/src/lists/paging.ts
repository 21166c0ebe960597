import { z } from 'zod';
import { encodePageKey } from './list-request.js';
import type { Page } from './read-page.js';

export const PAGING = z
  .object({
    pageSize: z.int(),
    position: z.int().describe("The first item's place in the list, from 1"),
    page: z.int(),
    firstPageKey: z.string(),
    firstPage: z.string(),
    previousPageKey: z.string().nullable(),
    previousPage: z.string().nullable(),
    nextPageKey: z.string().nullable(),
    nextPage: z.string().nullable(),
    size: z.int().optional().describe('With $inlinecount=allpages, as are lastPageKey and lastPage'),
    lastPageKey: z.string().optional(),
    lastPage: z.string().optional(),
  })
  .meta({ id: 'Paging' });

export type Paging = z.infer<typeof PAGING>;

export function pagingOf(
  { current, previous, next, size }: Page<unknown>,
  linkTo: (pageKey: string) => string,
): Paging {
  const { top, position } = current;
  const pagesBefore = (items: number): number => (top > 0 ? Math.floor(items / top) : 0);
  const firstPageKey = encodePageKey({ ...current, position: 1 });
  const previousPageKey = previous ? encodePageKey(previous) : null;
  const nextPageKey = next ? encodePageKey(next) : null;
  const paging = {
    pageSize: top,
    position,
    page: pagesBefore(position - 1) + 1,
    firstPageKey,
    firstPage: linkTo(firstPageKey),
    previousPageKey,
    previousPage: previousPageKey && linkTo(previousPageKey),
    nextPageKey,
    nextPage: nextPageKey && linkTo(nextPageKey),
  };
  if (size === undefined) return paging;

  const lastPageKey = encodePageKey({ ...current, position: pagesBefore(Math.max(0, size - 1)) * top + 1 });
  return { ...paging, size, lastPageKey, lastPage: linkTo(lastPageKey) };
}
