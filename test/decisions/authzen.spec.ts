// The cases of the AuthZEN certification scenario that roles can decide, which leaves out those that turn on
// `properties`, and what the specification asks beyond them.
import {
  assign,
  assignmentsOf,
  can,
  createRole,
  createUser,
  END,
  PUT_ON_LEAVE,
  question,
  run,
  USERS,
} from '../support/access.js';
import { Api } from '../support/api.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { useServer } from '../support/server.js';
import { times } from '../support/times.js';

const server = useServer({
  companies: 1,
  clients: [{ clientId: 'shop', companies: ['PROD', 'DEV'], permissions: ['access:check'] }],
});

const user = (id: string) => ({ type: 'user', id });
const record = (id: string) => ({ type: 'record', id });
const [alice, bob, read, write] = [user('alice'), user('bob'), { name: 'read' }, { name: 'write' }];
const [one, two] = [record('record-1'), record('record-2')];
const ALLOWED = { subject: alice, action: read, resource: one };
const ROUTES = ['evaluation', 'evaluations', 'search/subject', 'search/resource', 'search/action'];

const post = (route: string, body: unknown, headers?: Record<string, string>) =>
  server.api.in('DEV').post(`/access/v1/${route}`, body, headers);
const ask = (route: string, body: unknown) => server.api.in('DEV').ok('POST', `/access/v1/${route}`, body);
const decisions = async (body: object) => (await ask('evaluations', body)).evaluations.map(({ decision }) => decision);

beforeAll(async () => {
  const { api } = server;
  const reader = await createRole(api, 'Reader', ['record:read']);
  const odd = [
    'record:share:a:b',
    'record:write:\ufffd',
    'record',
    'record:',
    ':read',
    'record:sign:',
    'records:delete',
    'record:*',
  ];
  const editor = await createRole(api, 'Editor', ['record:write:record-1', 'record:delete:record-2', ...odd]);
  const [aliceId, bobId] = [await createUser(api, 'alice'), await createUser(api, 'bob')];
  await createUser(api, 'carol');
  await assign(api, aliceId, reader.roleId);
  await assign(api, aliceId, editor.roleId);
  await assign(api, bobId, reader.roleId);
});

describe('an evaluation', () => {
  it.each([
    ['alice', 'record:read:record-1', true],
    ['alice', 'record:write:record-1', true],
    ['bob', 'record:read:record-1', true],
    ['bob', 'record:write:record-1', false],
    ['alice', 'record:write:record-2', false],
    ['alice', 'record:write:record-10', false],
    ['alice', 'record:share:a:b', true],
    ['alice', 'Record:read', false],
    ['alice', 'record:read :x', false],
    ['alice', 'record:print', false],
    ['carol', 'record:read', false],
    ['ALICE', 'record:read', true],
    ['nobody', 'record:read', false],
    // Look-alikes, and what SQLite or UTF-8 would turn into something that is held.
    ...['alice ', 'al\u200bice', 'ａlice', 'al\u0131ce', 'alice\0x', ''].map((name) => [name, 'record:read', false]),
    ...['record:write:record-1\0', 'record:read\0:x', 'record:write:\ud800'].map((asked) => ['alice', asked, false]),
  ] as [string, string, boolean][])('of %j and %j is %s, every time', async (username, permission, decision) => {
    for (let round = 0; round < 2; round++)
      expect(await ask('evaluation', question(username, permission))).toEqual({ decision });
  });

  it.each([
    ['the subject type identity', { subject: { type: 'identity', id: 'alice' } }, true],
    ['another subject type', { subject: { type: 'group', id: 'alice' } }, false],
    ['a colon in the type', { resource: { type: 'record:write', id: 'x' }, action: { name: 'record-1' } }, false],
    ['a colon in the action', { action: { name: 'write:record-1' } }, false],
    ['an empty type', { resource: { type: '', id: 'x' } }, false],
    ['an empty action', { action: { name: '' } }, false],
    ['an empty id, for the whole type', { resource: record('') }, true],
    ['an empty id, for less than that', { resource: record(''), action: { name: 'sign' } }, false],
    ['a context, whose time changes nothing', { context: { time: '1985-10-26T01:22-07:00', ip: '192.0.2.1' } }, true],
    [
      'properties',
      { subject: { ...alice, properties: { department: 'Sales' } }, action: { ...read, properties: {} } },
      true,
    ],
    ['properties that claim a role', { subject: { ...bob, properties: { role: 'Editor' } }, action: write }, false],
    ['unknown fields', { later: { nested: true }, resource: { ...one, owner: 'bob' } }, true],
  ])('with %s', async (_, change, decision) => {
    expect(await ask('evaluation', { ...ALLOWED, ...change })).toEqual({ decision });
  });

  it.each([
    ...['subject', 'action', 'resource'].map((field) => [{ [field]: undefined }, `${field} is required`]),
    [{ subject: { id: 'alice' } }, 'subject.type is required'],
    [{ subject: { type: 'user' } }, 'subject.id is required'],
    [{ action: {} }, 'action.name is required'],
    [{ resource: { id: 'record-1' } }, 'resource.type is required'],
    [{ resource: { type: 'record' } }, 'resource.id is required'],
    [{ subject: 'alice' }, 'subject must be a group of fields'],
    [{ action: { name: 123 } }, 'action.name must be text'],
    [{ resource: { type: 'record', id: null } }, 'resource.id is required'],
    [{ context: [] }, 'context must be a group of fields'],
  ] as [object, string][])('is 400 with %j', async (change, message) => {
    for (const route of ['evaluation', 'evaluations']) {
      expect(await post(route, { ...ALLOWED, ...change })).toMatchObject({ status: 400, body: { message } });
    }
  });

  it('explains itself when asked', async () => {
    const api = server.emptyCompany();
    const { roleId, dutyId } = await createRole(api, 'Buyer', ['order:place']);
    const userId = await createUser(api, 'ann');
    const why = async (username = 'ann', permission = 'order:place:7', query = '') =>
      (
        await api.ok('POST', `/access/v1/evaluation${query}`, {
          ...question(username, permission),
          context: { explain: true },
        })
      ).context;

    expect(await why()).toEqual({
      reason: 'notGranted',
      message: 'ann has no deployed role that grants order:place:7',
    });
    expect([(await why('bo')).reason, (await why('ann', ':place')).reason]).toEqual(['unknownUser', 'notPermission']);
    await assign(api, userId, roleId);
    await run(api, `${assignmentsOf(roleId)}/100000`, END);
    expect(await why()).toMatchObject({ reason: 'ended', role: { roleId }, validTo: (await api.events()).at(-1).time });
    await assign(api, userId, roleId, { validFrom: '2099-01-01' });
    expect((await why()).reason).toBe('notYetActive');
    await assign(api, userId, roleId, { validTo: '2098-01-01' });
    expect(await why()).toEqual({
      reason: 'granted',
      message: 'ann holds order:place through the role Buyer and its duty Buyer',
      role: { roleId, name: 'Buyer' },
      duty: { dutyId, name: 'Buyer' },
      permission: 'order:place',
      validTo: '2098-01-02T00:00:00.000Z',
    });
    await run(api, `${USERS}/${userId}`, PUT_ON_LEAVE);
    expect(await why('ann', 'order:place', '?$lang=nob')).toMatchObject({
      reason: 'userNotActive',
      message: expect.stringContaining('permisjon'),
    });
  });
});

describe('many evaluations', () => {
  it('take what they leave out from the top, and are answered in order', async () => {
    expect(
      await ask('evaluations', { subject: bob, resource: one, evaluations: [{ action: read }, { action: write }] }),
    ).toEqual({
      evaluations: [{ decision: true }, { decision: false }],
    });
    expect(await decisions({ evaluations: [ALLOWED, { subject: bob, action: write, resource: one }] })).toEqual([
      true,
      false,
    ]);
    expect(
      await decisions({ ...ALLOWED, action: write, evaluations: [{}, { resource: two }, { subject: bob }] }),
    ).toEqual([true, false, false]);
  });

  it("replace the top's context whole", async () => {
    const { evaluations } = await ask('evaluations', {
      ...ALLOWED,
      context: { explain: true },
      evaluations: [{}, { context: { source: 'own' } }],
    });
    expect(evaluations.map(({ context }) => context?.reason)).toEqual(['granted', undefined]);
  });

  it('take null as absent, at the top and in each', async () => {
    const nulls = { subject: null, action: null, resource: null, context: null };
    expect(
      await decisions({ ...nulls, options: { evaluations_semantic: null }, evaluations: [ALLOWED, nulls] }),
    ).toEqual([true, false]);
    expect(await decisions({ ...ALLOWED, evaluations: [nulls] })).toEqual([true]);
  });

  it.each(['why not', 'false', 1, { depth: 2 }])("leave an explain of %j to the caller's own use", async (explain) => {
    const question = { ...ALLOWED, context: { explain } };
    expect(await ask('evaluation', question)).toEqual({ decision: true });
    expect(await ask('evaluations', { ...question, evaluations: [{}] })).toEqual({ evaluations: [{ decision: true }] });
  });

  it('deny one that is not valid, and go on', async () => {
    const evaluations = [
      {},
      { resource: { id: 'record-1' } },
      { resource: one, subject: 'alice' },
      7,
      { resource: one },
    ];
    const answer = await ask('evaluations', {
      subject: alice,
      action: read,
      options: { evaluations_semantic: 'execute_all' },
      evaluations,
    });
    expect(answer.evaluations.map(({ decision }) => decision)).toEqual([false, false, false, false, true]);
    expect(answer.evaluations[0].context).toEqual({ error: { status: 400, message: 'resource is required' } });
  });

  it.each([
    ['deny_on_first_deny', [one, two, one], [true, false]],
    ['permit_on_first_permit', [two, one, two], [false, true]],
  ])('stop as %s says', async (semantic, resources, expected) => {
    const evaluations = resources.map((resource) => ({ resource }));
    expect(
      await decisions({ subject: alice, action: write, evaluations, options: { evaluations_semantic: semantic } }),
    ).toEqual(expected);
  });

  it.each([undefined, []])('are one evaluation with the list %j', async (evaluations) => {
    expect(await ask('evaluations', { ...ALLOWED, evaluations })).toEqual({ decision: true });
  });

  it('may be 10,000, and are refused as a whole for a fault at the top', async () => {
    const evaluations = times(10_000, (index) => ({ resource: index % 2 ? two : one }));
    const reply = await post(
      'evaluations',
      { subject: alice, action: write, evaluations },
      { 'x-request-id': 'a large one' },
    );
    expect(reply.body.evaluations).toEqual(times(10_000, (index) => ({ decision: index % 2 === 0 })));
    expect(reply.headers.get('x-request-id')).toBe('a large one');

    expectRefusal(await post('evaluations', { ...ALLOWED, evaluations: times(10_001, () => ({})) }), 400, 900057);
    expectRefusal(await post('evaluations', { ...ALLOWED, evaluations: {} }), 400, 900053);
    expectRefusal(
      await post('evaluations', { ...ALLOWED, options: { evaluations_semantic: 'any' } }),
      400,
      900005,
      'execute_all',
    );
  });
});

describe('a search', () => {
  const [anyUser, anyRecord] = [{ type: 'user' }, { type: 'record' }];
  const context = { time: '1985-10-26T01:22-07:00' };

  it.each([{ subject: anyUser }, { subject: anyUser, context }, { subject: alice }])(
    'finds the subjects, with %j',
    async (change) => {
      expect(await ask('search/subject', { ...ALLOWED, ...change })).toEqual({ results: [alice, bob] });
      expect(await ask('search/subject', { ...ALLOWED, ...change, action: write })).toEqual({ results: [alice] });
    },
  );

  it.each([{ resource: anyRecord }, { resource: anyRecord, context }, { resource: two }])(
    'finds the resources, with %j',
    async (change) => {
      expect(await ask('search/resource', { ...ALLOWED, ...change, action: { name: 'delete' } })).toEqual({
        results: [two],
      });
      expect(await ask('search/resource', { ...ALLOWED, ...change })).toEqual({
        context: { isEveryIdAllowed: true },
        results: [record('a:b'), one, two, record('\ufffd')],
      });
    },
  );

  it.each([{}, { context }])('finds the actions, with %j', async (change) => {
    expect(await ask('search/action', { subject: alice, resource: one, ...change })).toEqual({
      results: [{ name: '*' }, read, write],
    });
    expect(await ask('search/action', { subject: bob, resource: one, ...change })).toEqual({ results: [read] });
  });

  it.each([
    ...['subject', 'resource', 'action'].flatMap((searched) => [
      [searched, { subject: { type: 'spaceship', id: 'alice' } }],
      [searched, { resource: { type: 'spaceship', id: 'record-1' } }],
      [searched, { resource: { type: 'record:share', id: 'b' }, action: { name: 'a' } }],
    ]),
    ['subject', { action: { name: 'fly' } }],
    ['resource', { subject: user('nobody') }],
    ['action', { subject: user('nobody') }],
  ] as [string, object][])('finds no %s with %j', async (searched, change) => {
    expect(await ask(`search/${searched}`, { ...ALLOWED, ...change })).toEqual({ results: [] });
  });

  it.each([
    ['subject', { action: undefined }],
    ['subject', { resource: anyRecord }],
    ['subject', { subject: {} }],
    ['resource', { subject: undefined }],
    ['resource', { subject: anyUser }],
    ['action', { resource: undefined }],
    ['action', { subject: anyUser }],
    ['action', { page: { limit: -1 } }],
    ['action', { page: { limit: 1.5 } }],
    ['action', { page: { token: 'made up' } }],
  ])('for a %s is 400 with %j', async (searched, change) => {
    expect((await post(`search/${searched}`, { ...ALLOWED, ...change })).status).toBe(400);
  });

  it('comes in pages, whose token fits that search alone', async () => {
    const first = await ask('search/subject', { ...ALLOWED, page: { limit: 1 } });
    const token = first.page.next_token;
    expect(first).toEqual({ page: { next_token: expect.stringMatching(/./), count: 1, total: 2 }, results: [alice] });
    for (const page of [{ token }, { token, limit: 1 }]) {
      expect(await ask('search/subject', { ...ALLOWED, page })).toEqual({
        page: { next_token: '', count: 1, total: 2 },
        results: [bob],
      });
    }

    expectRefusal(await post('search/subject', { ...ALLOWED, page: { token, limit: 2 } }), 400, 900058);
    expectRefusal(await post('search/subject', { ...ALLOWED, action: write, page: { token } }), 400, 900058);
    expectRefusal(await post('search/subject?$db=PROD', { ...ALLOWED, page: { token } }), 400, 900058);
  });
});

describe.each(ROUTES)('%s', (route) => {
  const text = JSON.stringify(ALLOWED);
  const json = { 'content-type': 'application/json; charset=utf-8' };

  it('takes only a JSON object that is declared as one', async () => {
    expect((await post(route, text, json)).status).toBe(200);
    for (const type of ['text/plain', 'application/x-www-form-urlencoded', 'application/json-seq']) {
      expectRefusal(await post(route, text, { 'content-type': type }), 400, 900056);
    }
    expectRefusal(await post(route, Buffer.from(text)), 400, 900056);
    for (const body of ['', '[]', 'null', '{"subject":', '<Subject/>', `{"subject":{},${text.slice(1)}`]) {
      expect([body, (await post(route, body, json)).status]).toEqual([body, 400]);
    }
  });

  it('answers in JSON, and echoes any request id, also in a refusal', async () => {
    const headers = { 'x-request-id': 'id {1} = a/b', accept: 'text/html' };
    const replies = [
      await post(route, ALLOWED, headers),
      await post(route, {}, headers),
      await new Api(server.api.url).post(`/access/v1/${route}`, ALLOWED, headers),
    ];
    expect(
      replies.map(({ status, headers }) => [status, headers.get('x-request-id'), headers.get('content-type')]),
    ).toEqual([200, 400, 401].map((status) => [status, 'id {1} = a/b', 'application/json; charset=utf-8']));
  });
});

it('decides in the company that $db names, and writes nothing', async () => {
  const [shop, position] = [await server.as('shop'), await positionOf(server.api)];
  expect([
    await can(shop.in('PROD'), 'alice', 'record:read'),
    await can(shop.in('DEV'), 'alice', 'record:read'),
  ]).toEqual([false, true]);
  expectRefusal(await shop.in('C1').post('/access/v1/evaluation', ALLOWED), 403, 900023);
  expect((await post('evaluation', ALLOWED, { 'idempotency-key': 'a key' })).position).toBe(position);
});

it('tells anyone where its routes are', async () => {
  const { url } = server.api;
  const { policy_decision_point, company_selection, ...endpoints } = await new Api(url).ok(
    'GET',
    '/.well-known/authzen-configuration',
  );
  expect([policy_decision_point, endpoints]).toEqual([
    url,
    {
      access_evaluation_endpoint: `${url}/access/v1/evaluation`,
      access_evaluations_endpoint: `${url}/access/v1/evaluations`,
      search_subject_endpoint: `${url}/access/v1/search/subject`,
      search_resource_endpoint: `${url}/access/v1/search/resource`,
      search_action_endpoint: `${url}/access/v1/search/action`,
    },
  ]);
  const ofProd = await new Api(url).in('PROD').ok('GET', '/.well-known/authzen-configuration');
  expect(ofProd.access_evaluation_endpoint).toBe(`${url}/access/v1/evaluation?$db=PROD`);
});
