/* eslint-disable @typescript-eslint/no-explicit-any -- the document is read as it comes */
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import {
  ASSIGNMENTS,
  assignmentsOf,
  COPY,
  DEACTIVATE,
  END,
  GRANTS,
  instancesOf,
  question,
  ROLES,
  USERS,
} from '../support/access.js';
import { Api } from '../support/api.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { DUTIES, MODULES, REPOSITORY, SPREADSHEETS, TEMPLATES, useServer } from '../support/server.js';
import { inWorkingOrder, operationsIn } from './operations.js';

const FIRST = `${TEMPLATES}/100000`;
const EVERYTHING = '?$showDomainDescriptions=true&$inlinecount=allpages&$top=1';
const BUNDLE = { formatVersion: 1, duties: [{ name: 'Pay' }], roleTemplates: [{ name: 'Clerk', duties: ['Pay'] }] };

type Step = [method: string, path: string, body?: unknown];
const reading = (...paths: string[]) => paths.map((path): Step => ['GET', path]);

const goingBack = (path: string, root: string, nextId: number): Step[] => [
  ['POST', path, { [root]: { name: 'Draft' } }],
  ...[100000, nextId].flatMap((id): Step[] => [
    ['POST', `${path}/${id}/discard`],
    ['POST', `${path}/${id}/restore`, { restore: { commitId: 1 } }],
    ['GET', `${path}/${id}/history`],
  ]),
];

const [ANN, HER_ROLE] = [`${USERS}/1000000`, `${assignmentsOf(100000)}/100000`];
const EXPLAINED = { ...question('ann', 'order:place:7'), context: { explain: true } };

const ACCESS_TOUR: Step[] = [
  ['POST', DUTIES, { duty: { name: 'Order', permissions: ['order:place', 'order:read:7'] } }],
  ['POST', TEMPLATES, { roleTemplate: { name: 'Buyer', dutyIds: [100000] } }],
  ['GET', `${REPOSITORY}/changes`],
  ['POST', `${REPOSITORY}/commits`, { commit: { message: 'First' } }],
  ['POST', `${REPOSITORY}/deployments`, { deployment: { commitId: 1 } }],
  ['POST', USERS, { user: { name: 'Example', authentication: { username: 'ann' } } }],
  ['POST', assignmentsOf(100000), { userAssignment: { user: { userId: 1000000 } } }],
  ['PUT', ANN, { user: { authentication: { oneTimePassword: { email: 'ann@example.com' } } } }],
  ['PUT', HER_ROLE, { userAssignment: { validTo: '2100-01-01', comment: 'For now' } }],
  ...reading(
    ...[ROLES, `${ROLES}/100000/duties`, USERS, ASSIGNMENTS, assignmentsOf(100000), GRANTS].map(
      (path) => path + EVERYTHING,
    ),
    ...[ANN, HER_ROLE].flatMap((path) => [path, `${path}/history`, `${path}/api-operations`]),
    ...[
      `${ROLES}/100000`,
      `${DUTIES}/100000/privileges`,
      `${FIRST}/api-operations`,
      '/.well-known/authzen-configuration',
    ],
  ),
  ...['evaluation', 'evaluations'].map((path): Step => ['POST', `/access/v1/${path}`, EXPLAINED]),
  ['POST', '/access/v1/evaluations', { ...EXPLAINED, evaluations: [{}, { action: {} }] }],
  ...['subject', 'resource', 'action'].map((path): Step => [
    'POST',
    `/access/v1/search/${path}`,
    { ...EXPLAINED, page: { limit: 1 } },
  ]),
  ['POST', instancesOf(FIRST, COPY), { parameters: { name: 'Senior buyer' } }],
  ['POST', instancesOf(HER_ROLE, END)],
  ['POST', instancesOf(ANN, DEACTIVATE), { parameters: {} }],
  ['GET', HER_ROLE],
  ['POST', `${SPREADSHEETS}?dryRun=true`, 'Role,Module,Duty,Permission\nBuyer,Stock,Count,stock:count'],
  ['POST', SPREADSHEETS, 'Username,Name,Role,Valid to\nbo,Example,Buyer,2020-01-01\nbo,,Buyer,2100-01-01'],
];

/** By another client, after the tour above. */
const APPROVAL_TOUR: Step[] = [
  ['POST', `${REPOSITORY}/commits/1/approvals`, { approval: { comment: 'Agreed' } }],
  ...reading(
    `${REPOSITORY}/commits/1`,
    `${REPOSITORY}/commits/1/pending-deployments`,
    `${REPOSITORY}/impact`,
    '/system/segregation-violations',
    '/system/history',
  ),
];

/** With the tours above, this draws every success that the document describes. Each needs an empty company. */
const TOUR: Step[] = [
  ['POST', '/oauth2/access_token', `grant_type=client_credentials&client_id=admin&client_secret=${ADMIN_SECRET}`],
  ['POST', MODULES, { module: { name: 'Finance' } }],
  ['POST', DUTIES, { duty: { name: 'Order' } }],
  ['POST', TEMPLATES, { roleTemplate: { name: 'Buyer' } }],
  ['POST', `${REPOSITORY}/commits`, { commit: { message: 'First' } }],
  ['PUT', `${MODULES}/100000`, { module: { description: 'Money' } }],
  ['PUT', `${DUTIES}/100000`, { duty: { requiredUserLevel: 100 } }],
  ['PUT', FIRST, { roleTemplate: { description: 'Buys', requiredModule: { moduleId: 100000 } } }],
  ['POST', `${FIRST}/duties`, { duty: { dutyId: 100000 } }],
  ['POST', TEMPLATES, { roleTemplate: { name: 'Seller', requiredUserLevel: null, requiredModule: null } }],
  ...reading(
    ...[TEMPLATES, `${FIRST}/duties`, DUTIES, MODULES].flatMap((path) => [path, path + EVERYTHING]),
    ...[FIRST, `${FIRST}?$showDomainDescriptions=true`],
    ...['changes', 'commits', 'commits/1', 'pending-deployments', 'bundle'].map((path) => `${REPOSITORY}/${path}`),
    ...[`${FIRST}/history`, `${FIRST}?asOf=2100-01-01`, `${FIRST}?$select=IsChanged`, `${FIRST}?$format=xml`],
    ...[`${DUTIES}/100000`, `${MODULES}/100000`, '/system/users/100000', '/system/error-messages/109048'],
    ...['/system/domain-values/applicable-values?object=RoleTemplate&field=Type', '/system/sessions/current'],
    ...['/system/events', '/health/live', '/health/ready', '/metrics'],
  ),
  ['DELETE', `${FIRST}/duties/100000`],
  ['POST', `${FIRST}/discard`],
  ['POST', `${TEMPLATES}/100001/restore`, { restore: { commitId: 1 } }],
  ['POST', `${FIRST}/restore`, { restore: { commitId: 1 } }],
  ['POST', TEMPLATES, { roleTemplate: { name: 'Draft' } }],
  ['POST', `${TEMPLATES}/100002/discard`],
  ['POST', `${REPOSITORY}/deployments`, { deployment: { commitId: 1 } }],
  ['POST', `${REPOSITORY}/imports`, { import: { bundle: BUNDLE, dryRun: true } }],
  ['POST', `${REPOSITORY}/imports`, { import: { bundle: BUNDLE } }],
  ['POST', `${REPOSITORY}/imports`, { import: { bundle: { ...BUNDLE, formatVersion: 2 }, stage: 'committed' } }],
  ['POST', `${REPOSITORY}/excerpts`, { excerpt: { sinceCommitId: 0 } }],
  ...reading(
    ...['changes', 'commits', 'commits/1', 'pending-deployments', 'bundle'].map((path) => `${REPOSITORY}/${path}`),
    ...[`${REPOSITORY}/commits/1/changes`, `${REPOSITORY}/drift?logId=any&company=DEV`],
  ),
  ['POST', `${REPOSITORY}/commits/2/revert`, { revert: { message: 'Not yet' } }],
  ...goingBack(DUTIES, 'duty', 100002),
  ...goingBack(MODULES, 'module', 100001),
  ['DELETE', FIRST],
  ['DELETE', `${DUTIES}/100000`],
  ['DELETE', `${MODULES}/100000`],
];

describe('/openapi.json', () => {
  const server = useServer({ companies: 2, clients: [{ clientId: 'approver' }] });
  const ajv = addFormats(new Ajv({ strict: false }));
  let document: any;
  let operations: ReturnType<typeof operationsIn>;

  beforeAll(async () => {
    document = await server.api.ok('GET', '/openapi.json');
    operations = operationsIn(document);
  });

  const approverIn = async ({ company }: Api) => (await server.as('approver')).in(company!);

  function expectToFit(schema: object, value: unknown, name: string) {
    ajv.validate({ ...schema, components: document.components }, value);
    expect([name, ajv.errors]).toEqual([name, null]);
  }

  async function sendAndCheck(api: Api, ...[method, address, body]: Step) {
    const path = address.split('?')[0].replace(/\/\d+/g, '/{}');
    const { name, described } = operations.find(
      (operation) => operation.method === method && operation.path.replace(/\{\w+\}/g, '{}') === path,
    )!;
    if (typeof body === 'object') expectToFit(described.requestBody.content['application/json'].schema, body, name);

    const reply = await api.send(method, address, body);
    const response = described.responses[reply.status] ?? described.responses[`${reply.status}`[0] + 'XX'];
    const type = reply.headers.get('content-type')?.split(';')[0];
    expect([name, Object.keys(response.content ?? { undefined })]).toEqual([name, expect.arrayContaining([`${type}`])]);
    // $select leaves out even what is required.
    if (reply.body && !address.includes('$select')) expectToFit(response.content[type!].schema, reply.body, name);
    return `${name} ${reply.status}`;
  }

  it('describes every request and answer of a tour, and no success that the tour does not meet', async () => {
    const met = new Set<string>();
    for (const step of TOUR) met.add(await sendAndCheck(server.api, ...step));
    const other = server.emptyCompany();
    for (const step of ACCESS_TOUR) met.add(await sendAndCheck(other, ...step));
    const approver = await approverIn(other);
    for (const step of APPROVAL_TOUR) met.add(await sendAndCheck(approver, ...step));

    const promised = operations.flatMap(({ name, described }) =>
      Object.keys(described.responses).flatMap((status) => (status.startsWith('2') ? `${name} ${status}` : [])),
    );
    expect([...met].sort()).toEqual(promised.sort());
  });

  it('describes the 401 of exactly the operations that it says need a token', async () => {
    for (const { name, method, path, described } of operations) {
      const outcome = await sendAndCheck(new Api(server.api.url), method, path.replace(/\{\w+\}/g, '1'));
      expect([name, outcome.endsWith(' 401')]).toEqual([name, described.security?.length !== 0]);
    }
  });

  it('has an example for every JSON or CSV body, and the service accepts each', async () => {
    const api = server.emptyCompany();
    for (const { name, method, path, described } of inWorkingOrder(operations)) {
      const { 'application/json': json, 'text/csv': csv } = described.requestBody?.content ?? {};
      if (!json && !csv) continue;
      const { example } = json ?? csv;
      expect([name, example]).toEqual([name, expect.any(json ? Object : String)]);
      const exampleOf = (_, id) => described.parameters.find((parameter) => parameter.name === id).schema.example;
      const caller = path.endsWith('/approvals') ? await approverIn(api) : api;
      const outcome = await sendAndCheck(caller, method, path.replace(/\{(\w+)\}/g, exampleOf), example);
      expect(outcome).toMatch(described.responses[201] ? / 201$/ : / 20\d$/);
    }
  });

  it("keeps an API operation's id last, where generated clients have it", () => {
    const runs = operations.filter(({ path }) => path.endsWith('/instances'));
    expect(runs.map(({ described }) => described.parameters.at(-1).name)).toEqual(Array(3).fill('apiOperationId'));
  });

  it('describes an error with inner errors', async () => {
    expect(await sendAndCheck(server.api, 'POST', TEMPLATES, '{"type":9,"colour":1}')).toMatch(/ 400$/);
  });

  it('is browsable at /docs with assets of its own', async () => {
    const page = `${server.api.url}/docs`;
    const { text } = await server.api.get(page);
    const assets = [...text.matchAll(/(?:src|href)=["']([^"']+)/g)].map(([, asset]) => new URL(asset, page));

    expect(new Set(assets.map(({ origin }) => origin))).toEqual(new Set([server.api.url]));
    for (const { href } of assets) expect((await new Api(server.api.url).get(href)).status).toBe(200);
  });
});
