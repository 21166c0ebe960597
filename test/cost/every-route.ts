import { operationsIn } from '../api/operations.js';
import { Visitor } from '../console/visitor.js';
import { END, PUT_ON_LEAVE, COPY } from '../support/access.js';
import type { Api } from '../support/api.js';
import { queryOf } from '../support/replies.js';
import { NEEDS_MORE_MEMORY, PAGE_TOO_LARGE, type Ask } from './small-heap.js';

/** The first of each kind, which every company in these tests has. */
export const [FIRST, FIRST_USER] = [100_000, 1_000_000];

const IDS = {
  roleTemplateId: FIRST,
  dutyId: FIRST,
  moduleId: FIRST,
  roleId: FIRST,
  userAssignmentId: FIRST,
  userId: FIRST_USER,
  commitId: 1,
  errorMessageId: NEEDS_MORE_MEMORY,
};

const REQUIRED_PARAMETERS = {
  logId: '00000000-0000-4000-8000-000000000000',
  company: 'DEV',
  object: 'RoleTemplate',
  field: 'Type',
};

/** The console's pages that are not a route of the API in HTML. */
const PAGES = [
  'start',
  'upload',
  'promotion?to=PROD',
  'commits/{commitId}/approval',
  'commits/{commitId}/deployment',
  'role-templates/new',
  ...['edit', 'copy', 'duties', 'compare'].map((page) => `role-templates/{roleTemplateId}/${page}`),
  'duties/new',
  'duties/{dutyId}/conflicts',
  'modules/new',
  'users/new',
  'users/{userId}/edit',
  'roles/{roleId}/assignments/{userAssignmentId}/edit',
].map((page) => `/console/${page}`);

/** The path of a route, about things that exist. */
export function pathOf(route: string) {
  const apiOperationId = route.includes('/users/') ? PUT_ON_LEAVE : route.includes('/roles/') ? END : COPY;
  return route.replace(/{(\w+)}/g, (_, name) => ({ ...IDS, apiOperationId })[name]);
}

export const operationsOf = async (api: Api) => operationsIn(await api.ok('GET', '/openapi.json'));

/** The headers of a browser that is signed in, and the field that each of its forms must have. */
export async function signIn(api: Api) {
  const visitor = await new Visitor(api.url).signIn();
  const { fields } = (await visitor.get('/console/users/new')).form('users/new');
  return { headers: { cookie: visitor.cookie }, formToken: fields.get('formToken')! };
}

/** Every page, and every route that reads, in each format and with as many items as it gives. */
async function everyRead(api: Api) {
  const reads = (await operationsOf(api)).filter(({ method }) => method === 'GET');
  const addresses = reads.flatMap(({ path, described: { parameters = [] } }) => {
    const required = parameters.filter((one) => one.in === 'query' && one.required);
    const query = Object.fromEntries(required.map(({ name }) => [name, REQUIRED_PARAMETERS[name]]));
    if (!path.startsWith('/system/')) return [path];

    const isList = parameters.some(({ name }) => name === '$top');
    const queries = [
      ...['json', 'xml', 'html'].map(($format) => ({ $format, ...(isList && { $top: '$max' }) })),
      // The page as a link leads to it, and the whole list.
      ...(isList ? [{ $format: 'html' }, { $format: 'csv' }] : []),
    ];
    return queries.map((more) => path + queryOf({ ...query, ...more }));
  });
  return [...addresses, ...PAGES].map(pathOf);
}

export async function readEveryRoute(ask: Ask, api: Api, only = /./) {
  const { headers } = await signIn(api);
  const addresses = (await everyRead(api)).filter((address) => only.test(address));
  expect(addresses).not.toEqual([]);
  for (const address of addresses) {
    // That error advises a smaller $top, which a page without one must not need.
    const expected = address.includes('html&$top') ? [200, PAGE_TOO_LARGE] : 200;
    await ask(expected, api, 'GET', address, undefined, headers);
  }
}
