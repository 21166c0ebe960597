import { encodePageKey, type PageKey } from './page-key.js';
import type { Page } from './read-page.js';

type Neighbours = Record<`${'previous' | 'next'}Page${'Key' | ''}`, string | null>;

export interface Paging extends Neighbours {
  pageSize: number;
  position: number;
  page: number;
  firstPageKey: string;
  firstPage: string;
  size?: number;
  lastPageKey?: string;
  lastPage?: string;
}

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
