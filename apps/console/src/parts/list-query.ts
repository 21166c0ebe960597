import type { ArgumentsOf, Call, Endpoint, ReplyTo } from '#api';
import { oneOf, type Paging } from '#rambase';
import type { Parameters, Visit } from '../http/index.js';
import type { Section } from './site-map.js';

export const PAGE_SIZE = 25;

export const BY_NAME = { order: 'Name', searchIn: 'Name' };
export const BY_USERNAME = { order: 'Username', searchIn: 'Username' };

const NARROWING = ['search', 'show', 'who', 'day', 'time', 'from', 'to', 'by', '$filter', '$skip', '$pageKey'];

const LIST_PARAMETERS = [...NARROWING, '$orderby', '$top', '$lang', '$format'];

/** A way to narrow a list, chosen by the parameter `show`. The one without that is the whole list. */
export interface View {
  label: string;
  show?: string;
  filter?: string;
}

/** Where the user is in a list, for the links and forms that must lead back there. */
export const placeInList = (visit: Visit): Parameters =>
  Object.fromEntries(LIST_PARAMETERS.map((name) => [name, visit.parameter(name)]));

/** The same list from its beginning. */
export const startOfList = (visit: Visit): Parameters => ({
  ...placeInList(visit),
  $skip: undefined,
  $pageKey: undefined,
});

export interface ListOptions {
  /** Of the page that shows the list. */
  path: string;
  /** How the list is sorted until the user chooses. */
  order: string;
  /** The field that the search box looks in. */
  searchIn?: string;
  filter?: string;
  views?: View[];
  size?: number | '$max';
  /** Further parameters for the API. */
  query?: Parameters;
}

/** One page of a list that the API sorts and pages. `query` is all that the API was asked. */
export interface List<Item = unknown> extends ListOptions {
  items: Item[];
  paging: Paging;
  position: number;
}

/** The items are under the name that the operation declares for its output. */
type ListReply = Pick<List, 'paging' | 'position'> & Record<string, never[]>;

type ItemOf<Reply> = Extract<Reply[keyof Reply], unknown[]>[number];

export const containing = (field: string, text: string | undefined): string | undefined =>
  text && `substringof('${text.replaceAll("'", "''")}',${field})`;

export function filterOfView(visit: Visit, views: View[]): string | undefined {
  const given = visit.parameter('show');
  const known = views.flatMap(({ show }) => show ?? []);
  const chosen = given && oneOf('show', given, known);
  return views.find(({ show }) => show === chosen)?.filter;
}

/** Asks with the caller's own list parameters, the search box, and the page's options. */
export async function readList<Handler>(
  visit: Visit,
  endpoint: Endpoint<Handler>,
  args: ArgumentsOf<Handler>,
  options: ListOptions,
): Promise<List<ItemOf<ReplyTo<Handler>>>> {
  const query = { ...listQuery(visit, options), ...options.query };
  const reply = (await visit.ask(endpoint, args, { query })) as object as ListReply;
  const { paging, position } = reply;
  return { ...options, query, items: reply[endpoint.operation.output!.root]!, paging, position };
}

/** The list of a section, from the operation that the site map names for it. */
export async function readSection<Handler extends (call: Call) => unknown>(
  visit: Visit,
  section: Section & { operation: Endpoint<Handler> },
  options: Omit<ListOptions, 'path'>,
): Promise<List<ItemOf<ReplyTo<Handler>>> & { section: Section }> {
  const list = await readList<Handler>(visit, section.operation, [] as never, { ...options, path: section.path });
  return { ...list, section };
}

function listQuery(visit: Visit, { order, searchIn, filter, views, size = PAGE_SIZE }: ListOptions): Parameters {
  const { $filter, $orderby, $top, $skip, $pageKey, $lang } = placeInList(visit);
  const searching = searchIn && containing(searchIn, visit.parameter('search'));
  const conditions = [$filter, searching, filter, views && filterOfView(visit, views)].filter(Boolean);

  // A page key remembers its own order and size.
  const defaults = $pageKey ? {} : { order, top: size };
  return {
    $filter: conditions.length > 1 ? conditions.map((condition) => `(${condition})`).join(' and ') : conditions[0],
    $orderby: $orderby ?? defaults.order,
    $top: $top ?? defaults.top,
    $skip,
    $pageKey,
    $lang,
    $inlinecount: 'allpages',
  };
}

/** Whether an empty list means "nothing matches" rather than "there is nothing". */
export const isNarrowed = (visit: Visit): boolean => NARROWING.some((name) => visit.parameter(name));

/** Whether the page shows less than all of the list, so that a search box is of use. */
export const isPartial = (visit: Visit, { items, paging }: List): boolean =>
  paging.size! > items.length || isNarrowed(visit);
