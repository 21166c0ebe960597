import type { ComponentChildren, JSX } from 'preact';
import type { Endpoint } from '#api';
import { useVisit, type Parameters, type Visit } from '../http/index.js';
import { Hidden } from './forms.js';
import { Empty, Heading, Layout } from './layout.js';
import { Link, LinkButton } from './links.js';
import { isNarrowed, PAGE_SIZE, startOfList, type List, type View } from './list-query.js';
import { formsPath, type Section } from './site-map.js';
import { levelName } from './wording.js';

export interface Column<Item> {
  label: string;
  cell: (item: Item) => ComponentChildren;
  /** The API's name for the field, if the column can be sorted. */
  sortBy?: string;
  /** `wide-only` is left out on a phone; `end` holds a button. */
  class?: 'wide-only' | 'end';
}

export const LEVEL_COLUMN: Column<{ requiredUserLevel: number }> = {
  label: 'User level',
  sortBy: 'RequiredUserLevel',
  cell: ({ requiredUserLevel }) => levelName(requiredUserLevel),
};

interface Columns<Item> {
  columns: (Column<Item> | false)[];
  /** On a phone each row becomes a block, for a table of which no column can be left out. */
  stacks?: boolean;
}

interface TableProps<Item> extends Columns<Item> {
  list: List<Item>;
  /** What to show if the list is empty. */
  children: JSX.Element;
}

interface ListPageProps<Item> extends TableProps<Item> {
  list: List<Item> & { section: Section };
  about: string;
  /** The label of the search box, if not the usual one. */
  search?: string;
  /** Default: those that the list was read with. */
  views?: View[];
  /** The button that makes a new item. */
  create?: { label: string; needs: Endpoint };
  noExport?: boolean;
}

/** The page of a section that is one table. */
export function ListPage<Item>(props: ListPageProps<Item>): JSX.Element {
  const { about, search, list, views = list.views ?? [], create, noExport } = props;
  const mayCreate = create && useVisit().maySubmit(create.needs);
  return (
    <Layout title={list.section.label} section={list.section}>
      <Heading title={list.section.label} about={about}>
        {!noExport && <Export list={list} />}
        {mayCreate && <LinkButton look="primary" label={create.label} to={`${formsPath(list.section)}/new`} />}
      </Heading>
      <div class="toolbar">
        <Search list={list} label={search} />
        {views.length > 0 && <Views path={list.path} views={views} />}
      </div>
      <Table {...props} />
    </Layout>
  );
}

export function Table<Item>({ list, columns, stacks, children }: TableProps<Item>): JSX.Element {
  return (
    <>
      {list.items.length > 0 && <Rows items={list.items} columns={columns} stacks={stacks} sorted={list} />}
      <ListFoot list={list}>{children}</ListFoot>
    </>
  );
}

/** `sorted` is the list that the heads sort, if they do. */
export function Rows<Item>(props: Columns<Item> & { items: Item[]; sorted?: List }): JSX.Element {
  const { items, columns, stacks, sorted } = props;
  const shown = columns.filter((column) => column !== false);
  return (
    <table class={stacks ? 'card list stacks' : 'card list'}>
      <thead>
        <tr>
          {shown.map((column) => (
            <ColumnHead column={column} list={sorted} />
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr>
            {shown.map((column) => (
              <td class={column.class} data-label={stacks ? column.label : undefined}>
                {column.cell(item)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ColumnHead({ column, list }: { column: Column<never>; list: List | undefined }): JSX.Element {
  const visit = useVisit();
  const { label, sortBy } = column;
  const current = list ? (visit.parameter('$orderby') ?? list.order) : null;
  const direction = current === sortBy ? 'ascending' : current === `${sortBy} desc` ? 'descending' : undefined;
  const $orderby = direction === 'ascending' ? `${sortBy} desc` : sortBy;
  return (
    <th scope="col" class={column.class} aria-sort={direction}>
      {list && sortBy ? <Link to={list.path} query={{ ...startOfList(visit), $orderby }} label={label} /> : label}
    </th>
  );
}

export function Search(props: { list: List; label?: string }): JSX.Element {
  const { list, label = `Search by ${(list.searchIn ?? 'Name').toLowerCase()}` } = props;
  const visit = useVisit();
  return (
    <form class="search" role="search" action={visit.href(list.path, { $db: undefined })}>
      <Hidden values={{ $db: visit.company, ...startOfList(visit), search: undefined }} />
      <input type="search" name="search" value={visit.parameter('search')} aria-label={label} placeholder={label} />
      <button>Search</button>
    </form>
  );
}

export function Views({ path, views }: { path: string; views: View[] }): JSX.Element {
  const visit = useVisit();
  const [start, chosen] = [startOfList(visit), visit.parameter('show')];
  return (
    <nav class="choices" aria-label="Show">
      {views.map(({ label, show }) => (
        <Link to={path} query={{ ...start, show }} label={label} aria-current={show === chosen} />
      ))}
    </nav>
  );
}

/** All rows of the list that a page shows part of. `path` is the list's in the API, where the page has another. */
export function Export({ list, path = list.path }: { list: List; path?: string }): JSX.Element {
  const whole = { $top: undefined, $skip: undefined, $pageKey: undefined, $inlinecount: undefined };
  return <LinkButton label="Export CSV" to={path} query={{ ...list.query, ...whole, $format: 'csv' }} />;
}

/** Beneath a list's items: its pager. An empty one shows `children`, unless a search or a filter is what emptied it. */
export function ListFoot({ list, children }: { list: List; children: JSX.Element }): JSX.Element {
  if (list.items.length > 0) return <Pager list={list} />;
  if (!isNarrowed(useVisit())) return children;
  return (
    <Empty title="Nothing matches">
      Try another search, or <Link to={list.path} label="show the whole list" />.
    </Empty>
  );
}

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

/** For a list that the API gives whole, such as an import's changes. `query` is that of the page's link. */
export function onePageOf<Item>(visit: Visit, items: Item[], query: Parameters): { shown: Item[]; pager: JSX.Element } {
  const wanted = visit.parameter('$skip') ?? '';
  const skip = /^\d+$/.test(wanted) && Number(wanted) < items.length ? Number(wanted) : 0;
  const shown = items.slice(skip, skip + PAGE_SIZE);
  const links = {
    Previous: skip > 0 && { ...query, $skip: Math.max(0, skip - PAGE_SIZE) },
    Next: skip + PAGE_SIZE < items.length && { ...query, $skip: skip + PAGE_SIZE },
  };
  const pager = <PageLinks path={visit.path} first={skip + 1} shown={shown.length} size={items.length} links={links} />;
  return { shown, pager };
}
