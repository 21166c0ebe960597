import { oneOf } from '#rambase';
import type { Parameters, Visit } from './visit.js';

export const PAGE_SIZE = 25;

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

interface ListDefaults {
  order: string;
  /** The field that the search box looks in. */
  searchIn?: string;
  filter?: string;
  views?: View[];
  size?: number | '$max';
}

export const containing = (field: string, text: string | undefined): string | undefined =>
  text && `substringof('${text.replaceAll("'", "''")}',${field})`;

export function filterOfView(visit: Visit, views: View[]): string | undefined {
  const given = visit.parameter('show');
  const chosen =
    given &&
    oneOf(
      'show',
      given,
      views.flatMap(({ show }) => show ?? []),
    );
  return views.find(({ show }) => show === chosen)?.filter;
}

/** The API query behind a list page: the caller's own list parameters, the search box, and the page's defaults. */
export function listQuery(
  visit: Visit,
  { order, searchIn, filter, views, size = PAGE_SIZE }: ListDefaults,
): Parameters {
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
