import type { Api } from '../../support/api.js';
import { TEMPLATES } from '../../support/server.js';
import { countTemplates } from '../peers/rolebook.js';
import { formatted } from '../report/figure.js';

/** The default. A longer page would hide the cost of finding it behind the cost of writing it out. */
export const PAGE_SIZE = 10;

export type PathOfPage = (api: Api, templates: number) => string | Promise<string>;

const byName = (query: Record<string, string>) => `${TEMPLATES}?${new URLSearchParams({ ...query, $orderby: 'Name' })}`;

export const PAGES: Record<string, PathOfPage> = {
  // An eighth of the names match, and they sort last: a scan in name order would pass all the others first.
  'a page by `startswith`': () => byName({ $filter: "startswith(Name,'Warehouse')" }),
  "a page by `eq 'x*'`": () => byName({ $filter: "Name eq 'Warehouse*'" }),
  'a page by a rare flag': () => byName({ $filter: 'IsChanged eq true' }),
  'a page by a common flag': () => byName({ $filter: 'IsChanged eq false' }),
  'a page by key, 90% deep': deepPage,
  'a page of pending deployments': () => '/system/repository/pending-deployments',
  'a page of changes': () => '/system/repository/changes',
};

async function deepPage(api: Api, templates: number): Promise<string> {
  const { paging } = await api.ok('GET', byName({ $skip: `${Math.floor(templates * 0.9)}` }));
  return paging.nextPage.slice(api.url.length);
}

export async function describeFlags(api: Api): Promise<string> {
  const filters = [undefined, 'IsChanged eq true', 'IsPendingDeployment eq true'];
  const [all, changed, pending] = (await Promise.all(filters.map((filter) => countTemplates(api, filter)))).map(
    formatted,
  );
  return `Scale: of ${all} templates, ${changed} were changed (the rare flag) and ${pending} pending.`;
}
