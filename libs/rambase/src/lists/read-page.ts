import { condition, joined, type Condition, type ListSource, type SqlReader } from '../fields/index.js';
import type { ListRequest, PageKey } from './list-request.js';
import { following, reversed, type SortTerm } from './order.js';

type SortValues = (string | number)[];
type Row = [item: string, ...sortValues: SortValues];

const IN_RANGE = ' LIMIT +? OFFSET +?';

export interface Page<Item> {
  items: Item[];
  /** The page that was read, at its true position. */
  current: PageKey;
  previous: PageKey | undefined;
  next: PageKey | undefined;
  size: number | undefined;
}

/** The one list mechanism: filters, sorts and pages any source. */
export function readPage<Item>(sql: SqlReader, source: ListSource<Item>, request: ListRequest): Page<Item> {
  const { after, before, ...page } = { ...request.page, parameters: source.parameters };
  const named = source.named ?? {};
  const { order, filter } = request;
  const { top } = page;
  const { wanted, meters } = conditionsOf(source, filter);

  const select = (terms: SortTerm[], anchor: SortValues | undefined, limit: number, offset = 0): Row[] => {
    // The anchor stands first: of two bounds on one column, SQLite seeks by the first.
    const where = joined('AND', [...(anchor ? [following(terms, anchor)] : []), ...meters, ...wanted]);
    return sql.rows<Row>(selectRows(source, terms, where) + IN_RANGE, named, ...where.values, limit, offset);
  };
  const valuesOf = (row: Row | undefined): SortValues | undefined => row?.slice(1);
  const hasAny = (terms: SortTerm[], anchor: SortValues | undefined): boolean => select(terms, anchor, 1).length > 0;

  const found = before
    ? select(reversed(order), before, top + 1)
    : select(order, after, top + 1, after ? 0 : page.position - 1);
  const rows = before ? found.slice(0, top).reverse() : found.slice(0, top);
  const [first, last] = [valuesOf(rows[0]), valuesOf(rows.at(-1))];

  const hasMore = found.length > top;
  const hasNext = before ? hasAny(order, last) : hasMore;
  const hasPrevious = before ? hasMore : page.position > 1 && hasAny(reversed(order), first);
  const position = hasPrevious ? Math.max(page.position, 2) : after || before ? 1 : page.position;

  return {
    items: rows.map(([item]) => JSON.parse(item) as Item),
    current: { ...page, position },
    previous: hasPrevious && top > 0 ? { ...page, position: Math.max(1, position - top), before: first } : undefined,
    next: hasNext && top > 0 ? { ...page, position: position + rows.length, after: last } : undefined,
    size: request.wantsCount ? count(sql, source, joined('AND', [metered(filter), ...wanted])) : undefined,
  };
}

/** Every item after the first `skip`, up to `top`, in one pass. */
export function* readAll<Item>(
  sql: SqlReader,
  source: ListSource<Item>,
  { order, filter }: ListRequest,
  { top, skip }: Record<'top' | 'skip', number>,
): Generator<Item> {
  const { wanted, meters } = conditionsOf(source, filter);
  const where = joined('AND', [...meters, ...wanted]);
  // Any LIMIT, even -1, makes SQLite sort by inserting into an index rather than by merging, which is much quicker.
  const isWhole = top === Infinity && skip === 0;
  const select = selectRows(source, order, where) + (isWhole ? '' : IN_RANGE);
  const values = [...where.values, ...(isWhole ? [] : [top === Infinity ? -1 : top, skip])];
  for (const [item] of sql.eachRow<Row>(select, source.named ?? {}, ...values)) yield JSON.parse(item) as Item;
}

const conditionsOf = (
  source: ListSource<unknown>,
  filter: Condition | undefined,
): Record<'wanted' | 'meters', Condition[]> => ({
  wanted: [condition(source.where, ...source.values), ...(filter ? [filter] : [])],
  // Two, since SQLite tests what an index covers before it reads a row, and the row's size needs the row.
  meters: [metered(filter), weighed(source.item)],
});

/** Reports the rows that are looked at, so that a long search can be stopped. The plainer the filter, the more seldom. */
function metered(filter: Condition | undefined): Condition {
  const stepsPerRow = Math.ceil((JSON.stringify(filter?.values ?? '').length + (filter?.sql.length ?? 0)) / 200) / 4;
  const rows = Math.ceil(32 / stepsPerRow);
  return condition(`random() % ${rows} OR searched(?)`, rows * stepsPerRow);
}

/** One row in 128 stands for the size of all, at a step for each 1,000 bytes. */
const weighed = (item: string): Condition => condition(`random() & 127 OR searched(0.128 * octet_length(${item}))`);

function selectRows({ item, table }: ListSource<unknown>, terms: SortTerm[], where: Condition): string {
  const orderBy = terms.map(({ sql, isDescending }) => `${sql} ${isDescending ? 'DESC' : 'ASC'}`);
  return `SELECT ${item}, ${terms.map(({ sql }) => sql).join(', ')} FROM ${table}
    WHERE ${where.sql} ORDER BY ${orderBy.join(', ')}`;
}

function count(sql: SqlReader, { table, named = {} }: ListSource<unknown>, where: Condition): number {
  return sql.rows<[number]>(`SELECT count(*) FROM ${table} WHERE ${where.sql}`, named, ...where.values)[0]![0];
}
