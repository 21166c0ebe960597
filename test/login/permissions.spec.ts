import {
  ASSIGNMENTS,
  assignmentsOf,
  COPY,
  DEACTIVATE,
  END,
  GRANTS,
  instancesOf,
  ROLES,
  USERS,
} from '../support/access.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { ALL_PERMISSIONS, DUTIES, MODULES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';

const FIRST = `${TEMPLATES}/100000`;
const EACH_TYPE = [FIRST, `${DUTIES}/100000`, `${MODULES}/100000`];
const AS_OF = EACH_TYPE.map((path) => `${path}?asOf=2100-01-01T00:00:00Z`);
const [USER, ASSIGNMENT] = [`${USERS}/1000000`, `${assignmentsOf(1)}/1`];

const reads = (...paths: string[]) => paths.map((path) => `GET ${path}`);
const writes = (path: string) => [`POST ${path}`, `PUT ${path}/100000`, `DELETE ${path}/100000`];

const NEEDED_FOR = {
  'templates:read': reads(
    TEMPLATES,
    FIRST,
    ...AS_OF,
    `${FIRST}/duties`,
    DUTIES,
    `${DUTIES}/1`,
    MODULES,
    `${MODULES}/1`,
    ...[ROLES, `${ROLES}/1`, `${ROLES}/1/duties`, `${DUTIES}/1/privileges`, `${FIRST}/api-operations`],
    `${TEMPLATES}?$filter=Unassigned`,
  ),
  'templates:write': [
    ...[TEMPLATES, DUTIES, MODULES].flatMap(writes),
    `POST ${FIRST}/duties`,
    `DELETE ${FIRST}/duties/100000`,
    `POST ${instancesOf(FIRST, COPY)}`,
    ...EACH_TYPE.flatMap((path) => [`POST ${path}/discard`, `POST ${path}/restore`]),
    `POST ${REPOSITORY}/commits/1/revert`,
    `POST ${REPOSITORY}/imports`,
  ],
  'repository:read': [
    `POST ${REPOSITORY}/excerpts`,
    ...reads(
      ...EACH_TYPE.map((path) => `${path}/history`),
      ...AS_OF,
      '/system/events',
      ...[
        'changes',
        'commits',
        'commits/1',
        'commits/1/changes',
        'commits/1/pending-deployments',
        'pending-deployments',
        'bundle',
      ].map((path) => `${REPOSITORY}/${path}`),
    ),
  ],
  'repository:commit': [
    `POST ${REPOSITORY}/commits`,
    `POST ${REPOSITORY}/commits/1/revert`,
    `POST ${REPOSITORY}/imports`,
  ],
  'repository:deploy': [`POST ${REPOSITORY}/deployments`, `POST ${REPOSITORY}/imports`],
  'repository:approve': [`POST ${REPOSITORY}/commits/1/approvals`],
  'access:read': reads(
    ...['/system/segregation-violations', `${REPOSITORY}/impact`],
    ...[USERS, ASSIGNMENTS, assignmentsOf(1), ASSIGNMENT, GRANTS, `${TEMPLATES}?$filter=Unassigned`],
    ...[USER, ASSIGNMENT].flatMap((path) => [`${path}/history`, `${path}/api-operations`]),
  ),
  'access:write': [
    ...[USERS, assignmentsOf(1), instancesOf(USER, DEACTIVATE), instancesOf(ASSIGNMENT, END)].map(
      (path) => `POST ${path}`,
    ),
    ...[USER, ASSIGNMENT].map((path) => `PUT ${path}`),
  ],
  'access:check': ['evaluation', 'evaluations', 'search/subject', 'search/resource', 'search/action'].map(
    (path) => `POST /access/v1/${path}`,
  ),
};

const lacking = (permission: string) => `lacks ${permission.replace(':', ' ')}`;

describe('permissions', () => {
  const server = useServer({
    clients: [
      { clientId: 'prod-only', companies: ['PROD'] },
      { clientId: 'dev-only', companies: ['DEV'], userId: 7, name: 'Only in DEV' },
      { clientId: 'dev-twin', companies: ['DEV'], userId: 8, name: 'Twin in DEV' },
      { clientId: 'prod-twin', companies: ['PROD'], userId: 8, name: 'Twin in PROD' },
      ...ALL_PERMISSIONS.map((permission) => ({
        clientId: lacking(permission),
        permissions: ALL_PERMISSIONS.filter((other) => other !== permission),
      })),
    ],
  });
  beforeAll(async () => {
    await server.api.createTemplate('Buyer');
    await server.api.createTemplate('Seller');
  });

  it.each(Object.entries(NEEDED_FOR))('needs %s for its routes', async (permission, requests) => {
    const api = await server.as(lacking(permission));
    for (const request of requests) {
      const [method, path] = request.split(' ');
      // Whoever may read may send an import too, so that one is refused once it is known to be no dry run.
      const body = path.endsWith('imports')
        ? { bundle: { formatVersion: 2, roleTemplates: [{ name: 'New' }] } }
        : { name: 'New' };
      const reply = await api.send(method, path, method === 'GET' ? undefined : body);
      expect([request, reply.status]).toEqual([request, 403]);
      expectRefusal(reply, 403, 900022, permission);
    }
    expect(await positionOf(server.api)).toBe(2);
  });

  it.each(Object.entries(NEEDED_FOR))('needs %s for no other route', async (permission, needed) => {
    const api = (await server.as(lacking(permission))).in('PROD');
    const others = Object.values(NEEDED_FOR)
      .flat()
      .filter((request) => !needed.includes(request));

    for (const request of others) {
      const [method, path] = request.split(' ');
      expect([request, (await api.send(method, path)).status]).not.toEqual([request, 403]);
    }
  });

  it('keeps a client to its companies', async () => {
    const api = await server.as('prod-only');

    expect(await api.all(TEMPLATES)).toEqual([]);
    expectRefusal(await api.in('dev').get(TEMPLATES), 403, 900023, 'DEV');
    expectRefusal(await api.in('DEV').delete(FIRST), 403, 900023, 'DEV');
  });

  it("shows a client the users of its own companies, and no other's", async () => {
    const api = await server.as('prod-only');
    const nameOf = async (viewer, userId) => (await viewer.ok('GET', `/system/users/${userId}`)).user.name;

    expectRefusal(await api.get('/system/users/7'), 404, 900116);
    expect([await nameOf(api, 8), await nameOf(server.api, 8)]).toEqual(['Twin in PROD', 'Twin in DEV']);
    expect(await nameOf(server.api.in('PROD'), 7)).toBe('Only in DEV');
  });

  it('names an author as the company knows that user, in lists, bundles and pages', async () => {
    const api = await server.as('prod-twin');
    await api.createTemplate('By a twin');
    const paths = ['changes', 'commits', 'pending-deployments', 'bundle'].map((name) => `/system/repository/${name}`);
    const shown = async (path: string) => (await api.get(path)).text;

    const texts = [await shown(paths[0]), (await api.get(`${paths[0]}?$format=html`)).text];
    await api.commit();
    texts.push(...(await Promise.all(paths.slice(1).map(shown))));
    expect(texts.map((text) => [...new Set(text.match(/Twin in [A-Z]+/g))])).toEqual(texts.map(() => ['Twin in PROD']));
  });

  describe('without repository:read', () => {
    const client = () => server.as(lacking('repository:read'));

    it.each(['json', 'xml', 'html'])('withholds the repository group in %s', async (format) => {
      const api = await client();
      const query = `?$format=${format}&$showDomainDescriptions=true`;
      const withheld = /LOCAL|is ?Changed|changed ?By|pending ?Deployment<|isPending|\/system\/users\//i;
      expect((await server.api.get(FIRST + query)).text).toMatch(withheld);

      for (const { text } of [
        await api.get(FIRST + query),
        await api.get(TEMPLATES + query),
        await api.get(`${FIRST}${query}&$select=Name,Repository,IsChanged`),
        await api.put(FIRST + query, {}),
      ]) {
        expect(text).toContain('Buyer');
        expect(text).not.toMatch(withheld);
      }
    });

    it.each(['IsChanged', 'IsPendingDeployment', 'Scope', 'UserId', 'Changed', 'PendingDeployment'])(
      'refuses to filter or sort on %s',
      async (field) => {
        const api = await client();
        const { nextPageKey } = (await server.api.ok('GET', `${TEMPLATES}?$top=1&$orderby=${field}`)).paging;

        for (const query of [
          `$filter=${field} ne null`,
          `$filter=Type eq 1 or Type eq ${field}`,
          `$orderby=Name,${field}`,
          `$pageKey=${nextPageKey}`,
        ]) {
          expectRefusal(await api.get(`${TEMPLATES}?${query}`), 403, 900022, 'repository:read');
        }
      },
    );
  });
});
