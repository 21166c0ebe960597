import type { JSX } from 'preact';
import { useVisit, type Parameters } from '../http/visit.js';
import { LinkButton } from './links.js';
import { PAGE_SIZE, startOfList, type List } from './list-query.js';

interface PageLinksProps {
  path: string;
  first: number;
  shown: number;
  size: number;
  links: Record<string, Parameters | false>;
}

function PageLinks({ path, first, shown, size, links }: PageLinksProps): JSX.Element | null {
  if (shown === size || shown === 0) return null;

  const [from, to, of] = [first, first + shown - 1, size].map((count) => count.toLocaleString('en'));
  return (
    <nav class="pager" aria-label="Pages">
      <small>{`${from}–${to} of ${of}`}</small>
      {Object.entries(links).map(
        ([label, query]) => query && <LinkButton look="small" label={label} to={path} query={query} />,
      )}
    </nav>
  );
}

/** For a list that the API pages. */
export function Pager({ list: { path, paging, items } }: { list: List }): JSX.Element {
  const shown = items.length;
  const start = startOfList(useVisit());
  const at = ($pageKey: string | null): Parameters | false => $pageKey !== null && { ...start, $pageKey };
  const links = {
    'More per page': paging.size! > shown && start.$top !== '$max' && { ...start, $top: '$max' },
    Previous: at(paging.previousPageKey),
    Next: at(paging.nextPageKey),
  };
  return <PageLinks path={path} first={paging.position} shown={shown} size={paging.size!} links={links} />;
}

interface PagedProps<Item> {
  path: string;
  query?: Parameters;
  items: Item[];
  draw: (item: Item) => JSX.Element;
}

/** For a list that the API gives whole, such as an import's changes. */
export function Paged<Item>({ path, query, items, draw }: PagedProps<Item>): JSX.Element {
  const wanted = useVisit().parameter('$skip') ?? '';
  const skip = /^\d+$/.test(wanted) && Number(wanted) < items.length ? Number(wanted) : 0;
  const shown = items.slice(skip, skip + PAGE_SIZE);
  const links = {
    Previous: skip > 0 && { ...query, $skip: Math.max(0, skip - PAGE_SIZE) },
    Next: skip + PAGE_SIZE < items.length && { ...query, $skip: skip + PAGE_SIZE },
  };
  return (
    <>
      {shown.map(draw)}
      <PageLinks path={path} first={skip + 1} shown={shown.length} size={items.length} links={links} />
    </>
  );
}
