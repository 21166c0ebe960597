import { assign, assignmentsOf, createRole, createUser, DEACTIVATE, EVALUATION } from '../support/access.js';
import { instancesOf, question, USERS } from '../support/access.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { DUTIES, REPOSITORY, secretOf, TEMPLATES, useServer } from '../support/server.js';
import { operationsIn } from './operations.js';
import { RolebookClient } from '#client';

const server = useServer({ clients: [{ clientId: 'prod-only', companies: ['PROD'] }] });
const [ANN, HER_ROLE] = [`${USERS}/1000000`, `${assignmentsOf(100000)}/100000`];
const DISCOVERY = '/.well-known/authzen-configuration';
let positions: number[];

const positionsNow = () => Promise.all(['DEV', 'PROD'].map((company) => positionOf(server.api.in(company))));

// Ann is a buyer in DEV, and nothing in PROD.
beforeAll(async () => {
  for (const api of [server.api.in('DEV'), server.api.in('PROD')]) {
    await createRole(api, 'Buyer', ['order:place']);
    await createUser(api, 'ann');
  }
  await assign(server.api, 1000000, 100000, { validTo: '2099-12-31' });
});
beforeEach(async () => void (positions = await positionsNow()));

const expectNothingWritten = async () => expect(await positionsNow()).toEqual(positions);

describe('a parameter', () => {
  it.each([
    ['=PROD', 900601, 'single quotes'],
    ['$db=DEV&=1', 900601, 'no name'],
    ['db=PROD', 900602, 'Write $db'],
    ['DB=PROD', 900602, 'Write $db'],
    ['company=PROD', 900011, '$db'],
    ["$filter=Username eq 'bob'", 900011, '$filter'],
  ])('?%s deactivates nobody', async (query, id, message) => {
    expectRefusal(await server.api.post(`${instancesOf(ANN, DEACTIVATE)}?${query}`), 400, id, message);
    await expectNothingWritten();
  });

  it('is refused on every route that does not describe it', async () => {
    const operations = operationsIn(await server.api.ok('GET', '/openapi.json'));
    // OAuth has a server pass over what it does not know.
    for (const { name, method, path, described } of operations.filter(({ path }) => !/^\/(oauth2|health)/.test(path))) {
      const known = (described.parameters ?? []).map((one) => one.name);
      const others = ['', 'db', 'colour', 'asOf', 'commitId', 'search', 'dryRun', '$filter', '$top', '$orderby'];
      for (const other of others.filter((one) => !known.includes(one))) {
        const { status, errorId } = await server.api.send(method, `${path.replace(/\{\w+\}/g, '100000')}?${other}=1`);
        const isForThat = [900011, 900012, 900013, 900067, 900601, 900602].includes(errorId);
        expect([name, other, status, isForThat]).toEqual([name, other, 400, true]);
      }
    }
    await expectNothingWritten();
  });

  it.each([`${TEMPLATES}/100000?asOf=`, '/system/grants?asOf=', `${REPOSITORY}/bundle?commitId=%20`])(
    'is refused if it is empty: %s',
    async (path) => expectRefusal(await server.api.get(path), 400, 900603),
  );

  it('is refused where it names a field of a list, or cannot choose any', async () => {
    expectRefusal(await server.api.get(`${TEMPLATES}?Name=Buyer`), 400, 900067, '$filter');
    expectRefusal(await server.api.get(`${REPOSITORY}/bundle?$select=Message`), 400, 900011, '$select');
  });

  it('is refused if it is a second token', async () => {
    const { token } = await server.as('prod-only');
    expectRefusal(await server.api.get(`${TEMPLATES}?$access_token=${token}`), 400, 900008, '$access_token');
  });
});

it.each([
  ['Idempotency-Key', 900603],
  ['Rolebook-Min-Position', 900006],
])('refuses an empty %s', async (header, id) => {
  expectRefusal(await server.api.post(TEMPLATES, { name: 'Unwritten' }, { [header]: '' }), 400, id, header);
});

describe('a body', () => {
  it('is refused by a route that takes none, unless it says nothing', async () => {
    expectRefusal(await server.api.send('DELETE', `${TEMPLATES}/100000`, { dryRun: true }), 400, 900604);
    expectRefusal(await server.api.post(`${TEMPLATES}/100000/discard`, { commitId: 1 }), 400, 900604);
    expect((await server.api.post(`${TEMPLATES}/100000/discard`, {})).status).toBe(200);
    await expectNothingWritten();
  });

  it.each([
    ['PUT', HER_ROLE, { validTo: '' }],
    ['PUT', HER_ROLE, { validFrom: ' ' }],
    ['POST', assignmentsOf(100000), { validTo: '', user: { userId: 1000000 } }],
    ['PUT', `${TEMPLATES}/100000`, { dutyIds: '' }],
    ['PUT', `${TEMPLATES}/100000`, { requiredModule: '' }],
    ['PUT', `${DUTIES}/100000`, { conflictsWith: '' }],
  ])('%s %s is refused for the empty text in %j', async (method, path, body) => {
    expectRefusal(await server.api.send(method, path, body), 400, 900603, Object.keys(body)[0]);
    await expectNothingWritten();
  });

  it('still says "no end" with an empty element of XML', async () => {
    const reply = await server.api.put(HER_ROLE, '<UserAssignment><ValidTo/></UserAssignment>');
    expect(reply.body.userAssignment.validTo).toBeNull();
  });
});

describe('a login with several companies', () => {
  const MAY_ORDER = question('ann', 'order:place');

  it.each(['evaluation', 'evaluations', 'search/subject', 'search/resource', 'search/action'])(
    'must name one for %s',
    async (route) => expectRefusal(await server.api.post(`/access/v1/${route}`, MAY_ORDER), 400, 900605, 'DEV, PROD'),
  );

  it('is told how by the discovery, whose endpoints keep the company', async () => {
    expect((await server.api.ok('GET', DISCOVERY)).company_selection).toContain('?$db=COMPANY');
    const { access_evaluation_endpoint: endpoint } = await server.api.ok('GET', `${DISCOVERY}?$db=PROD`);
    expect(await server.api.ok('POST', endpoint, MAY_ORDER)).toEqual({ decision: false });
  });

  it.each([
    ['can', 'ann', 'order:place'],
    ['assign', 'ann', 'Buyer'],
    ['unassign', 'ann', 'Buyer'],
  ])('must name one for the command %s', async (...args) => {
    expect(await runCli(args, server.instance.clientEnv)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--db'),
    });
    await expectNothingWritten();
  });

  it("must name one for the client's checks, and its changes to people", async () => {
    const client = new RolebookClient({ url: server.api.url, clientId: 'admin', clientSecret: ADMIN_SECRET });
    for (const attempt of [
      () => client.can('ann', 'order:place'),
      () => client.assign(100000, { userId: 1000000 }),
      () => client.endAssignment(100000, 100000),
      () => client.updateUser(1000000, { userLevel: 300 }),
      () => client.deactivateUser(1000000),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ errorMessageId: 900605 });
    }
    await expectNothingWritten();
  });
});

it('lets a login with one company name none', async () => {
  const api = await server.as('prod-only');
  expect(await api.ok('POST', EVALUATION, question('ann', 'order:place'))).toEqual({ decision: false });

  const env = { ROLEBOOK_URL: api.url, ROLEBOOK_CLIENT_ID: 'prod-only', ROLEBOOK_CLIENT_SECRET: secretOf('prod-only') };
  expect((await runCli(['assign', 'ann', 'Buyer'], env)).stdout).toContain('in PROD');
  expect((await runCli(['can', 'ann', 'order:place'], env)).code).toBe(0);
});
