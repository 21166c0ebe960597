import type { Parameters, Visit } from './visit.js';

export const PAGE_SIZE = 25;

const LIST_PARAMETERS = ['search', 'show', '$filter', '$orderby', '$top', '$skip', '$pageKey', '$lang', '$format'];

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
}

/** The API query behind a list page: the caller's own list parameters, the search box, and the page's defaults. */
export function listQuery(visit: Visit, { order, searchIn, filter }: ListDefaults): Parameters {
  const { search, $filter, $orderby, $top, $skip, $pageKey, $lang } = placeInList(visit);
  const searching = searchIn && search && `substringof('${`${search}`.replaceAll("'", "''")}',${searchIn})`;
  const conditions = [$filter, searching, filter].filter(Boolean);

  // A page key remembers its own order and size.
  const defaults = $pageKey ? {} : { order, top: PAGE_SIZE };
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
export const isNarrowed = (visit: Visit): boolean =>
  ['search', 'show', '$filter', '$skip', '$pageKey'].some((name) => visit.parameter(name));
