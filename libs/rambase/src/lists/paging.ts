import { z } from 'zod';
import { encodePageKey, type PageKey } from './list-request.js';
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
  const keyAndLink = (page: PageKey): [string, string] => {
    const key = encodePageKey(page);
    return [key, linkTo(key)];
  };
  const pagesBefore = (items: number): number => (top > 0 ? Math.floor(items / top) : 0);

  const [firstPageKey, firstPage] = keyAndLink({ ...current, position: 1 });
  const [previousPageKey, previousPage] = previous ? keyAndLink(previous) : [null, null];
  const [nextPageKey, nextPage] = next ? keyAndLink(next) : [null, null];
  const page = pagesBefore(position - 1) + 1;
  const paging = {
    pageSize: top,
    position,
    page,
    firstPageKey,
    firstPage,
    previousPageKey,
    previousPage,
    nextPageKey,
    nextPage,
  };
  if (size === undefined) return paging;

  const [lastPageKey, lastPage] = keyAndLink({ ...current, position: pagesBefore(Math.max(0, size - 1)) * top + 1 });
  return { ...paging, size, lastPageKey, lastPage };
}
