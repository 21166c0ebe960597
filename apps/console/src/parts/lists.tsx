import type { ComponentChildren, JSX } from 'preact';
import type { Paging } from '#rambase';
import { isNarrowed, startOfList } from '../list-query.js';
import { useVisit } from '../visit.js';
import { Hidden } from './forms.js';
import { Pager } from './pager.js';

export interface Column<Item> {
  label: string;
  cell: (item: Item) => ComponentChildren;
  /** The API's name for the field, if the column can be sorted. */
  sortBy?: string;
  /** `wide-only` is left out on a phone; `end` holds a button. */
  class?: 'wide-only' | 'end';
}

interface RowsProps<Item> {
  columns: (Column<Item> | false)[];
  items: Item[];
  /** On a phone each row becomes a block, for a table of which no column can be left out. */
  stacks?: boolean;
}

interface TableProps<Item> extends RowsProps<Item> {
  path: string;
  /** How the list is sorted until the user chooses. */
  order: string;
  paging: Paging;
  empty: JSX.Element;
}

/** One page of a list that the API sorts and pages. */
export function Table<Item>({ path, order, paging, empty, ...rows }: TableProps<Item>): JSX.Element {
  if (rows.items.length === 0) return <Nothing path={path}>{empty}</Nothing>;
  return (
    <>
      <Rows {...rows} head={(column) => <ColumnHead path={path} order={order} column={column} />} />
      <Pager path={path} paging={paging} shown={rows.items.length} />
    </>
  );
}

export function Rows<Item>({
  columns,
  items,
  stacks,
  head = plainHead,
}: RowsProps<Item> & { head?: typeof plainHead }): JSX.Element {
  const shown = columns.filter((column) => column !== false);
  return (
    <table class={stacks ? 'card list stacks' : 'card list'}>
      <thead>
        <tr>{shown.map(head)}</tr>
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

const plainHead = (column: Column<never>): JSX.Element => (
  <th scope="col" class={column.class}>
    {column.label}
  </th>
);

function ColumnHead({ path, order, column }: { path: string; order: string; column: Column<never> }): JSX.Element {
  const visit = useVisit();
  const { label, sortBy } = column;
  const current = visit.parameter('$orderby') ?? order;
  const direction = current === sortBy ? 'ascending' : current === `${sortBy} desc` ? 'descending' : undefined;
  const $orderby = direction === 'ascending' ? `${sortBy} desc` : sortBy;
  return (
    <th scope="col" class={column.class} aria-sort={direction}>
      {sortBy ? <a href={visit.href(path, { ...startOfList(visit), $orderby })}>{label}</a> : label}
    </th>
  );
}

export function Search({ path, label }: { path: string; label: string }): JSX.Element {
  const visit = useVisit();
  return (
    <form class="search" role="search" action={visit.href(path, { $db: undefined })}>
      <Hidden values={{ $db: visit.company, ...startOfList(visit), search: undefined }} />
      <input type="search" name="search" value={visit.parameter('search')} aria-label={label} placeholder={label} />
      <button>Search</button>
    </form>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="card empty">
      <strong>{title}</strong>
      <p class="quiet">{children}</p>
    </div>
  );
}

/** In place of an empty list: its own empty state, unless a search or a filter is what emptied it. */
export function Nothing({ path, children }: { path: string; children: JSX.Element }): JSX.Element {
  const visit = useVisit();
  if (!isNarrowed(visit)) return children;
  return (
    <Empty title="Nothing matches">
      Try another search, or <a href={visit.href(path)}>show the whole list</a>.
    </Empty>
  );
}

/** A name, with its description beneath. */
export function Named({
  path,
  name,
  description,
}: {
  path: string;
  name: string;
  description?: string | null;
}): JSX.Element {
  return (
    <>
      <a class="name" href={useVisit().href(path)}>
        {name}
      </a>
      {description && <small class="excerpt">{description}</small>}
    </>
  );
}
