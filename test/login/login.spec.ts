import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { ALL_PERMISSIONS, secretOf, TEMPLATES, useServer } from '../support/server.js';
import { ADMIN, basic, GRANT, logIn, LOGIN } from './oauth.js';

const SESSION = '/system/sessions/current';
const AWKWARD_SECRET = 'a+b/c%41:å=';

describe('login', () => {
  const secretHash = `sha256:${createHash('sha256').update(secretOf('hashed')).digest('hex')}`;
  const server = useServer({
    clients: [
      { clientId: 'hashed', secret: undefined, secretHash, companies: ['prod', 'DEV'], name: 'Kari' },
      { clientId: 'my-app', secret: AWKWARD_SECRET },
      { clientId: 'reader', permissions: ['templates:read'] },
    ],
    env: { ROLEBOOK_LOG_LEVEL: 'debug' },
  });
  const stranger = () => new Api(server.api.url);

  it('gives a token for an hour, which no cache may keep', async () => {
    const reply = await logIn(server.api.url, ADMIN);

    expect(reply.body).toEqual({ access_token: expect.any(String), token_type: 'bearer', expires_in: 3600 });
    expect(reply.headers.get('cache-control')).toBe('no-store');
    expect(reply.headers.get('pragma')).toBe('no-cache');
  });

  it('takes the token as a header or as $access_token', async () => {
    const { token } = server.api;
    const expected = { session: { pid: 100000, database: 'DEV', apiClientId: 'admin' } };

    expect((await stranger().get(SESSION, { authorization: `bearer ${token}` })).body).toEqual(expected);
    expect((await stranger().get(`${SESSION}?$Access_Token=${token}`)).body).toEqual(expected);
  });

  it('knows a client by the hash of its secret, and starts it in its first company', async () => {
    const api = await server.as('hashed');

    expect(await api.ok('GET', SESSION)).toEqual({ session: { pid: 100001, database: 'PROD', apiClientId: 'hashed' } });
    expect((await api.ok('GET', '/system/users/100001')).user).toMatchObject({ userId: 100001, name: 'Kari' });
    expect((await logIn(api.url, { ...GRANT, client_id: 'hashed', client_secret: secretHash })).status).toBe(400);
  });

  it.each([
    ['as they are', basic(`my-app:${AWKWARD_SECRET}`)],
    ['in Latin-1', basic(`my-app:${AWKWARD_SECRET}`, 'latin1')],
    ['form-encoded, as OAuth asks', basic(`my%2Dapp:${encodeURIComponent(AWKWARD_SECRET)}`)],
  ])('takes HTTP Basic credentials %s', async (_, headers) => {
    const { body } = await logIn(server.api.url, GRANT, headers);

    expect((await new Api(server.api.url, body.access_token).ok('GET', SESSION)).session.apiClientId).toBe('my-app');
  });

  it("takes a secret that ends in its file's line break, or has decomposed letters", async () => {
    const form = { ...GRANT, client_id: 'my-app', client_secret: `${AWKWARD_SECRET.normalize('NFD')}\r\n` };
    expect((await logIn(server.api.url, form)).status).toBe(200);
  });

  it('ignores a stale Bearer header', async () => {
    expect((await logIn(server.api.url, ADMIN, { authorization: 'Bearer stale' })).status).toBe(200);
  });

  it.each([
    [{ ...ADMIN, client_secret: 'wrong' }, 'invalid_client', 900024],
    [{ ...ADMIN, client_id: 'nobody' }, 'invalid_client', 900024],
    [GRANT, 'invalid_client', 900024],
    [{ ...ADMIN, grant_type: 'password' }, 'unsupported_grant_type', 900025],
    [{ ...ADMIN, grant_type: '' }, 'invalid_request', 900025],
    [{ ...ADMIN, scopes: 'templates:read' }, 'invalid_request', 900501],
    [{ client_id: 'admin' }, 'invalid_request', 900025],
  ])('refuses %j', async (form, error, code) => {
    const { status, body } = await logIn(server.api.url, form);
    expect([status, body]).toMatchObject([400, { error, error_code: code, message: expect.any(String) }]);
  });

  it('refuses a form that disagrees with HTTP Basic, and passes over what other servers take', async () => {
    const withBasic = (form: object) => logIn(server.api.url, { ...GRANT, ...form }, basic(`admin:${ADMIN_SECRET}`));
    expect((await withBasic({ client_id: 'reader' })).body.error_code).toBe(900502);
    expect((await withBasic({ ...ADMIN, audience: 'rolebook' })).status).toBe(200);
  });

  it.each(['serve', 'status'])('is never reached by %s under a mistyped setting', async (command) => {
    const env = { ...server.instance.env, ...server.instance.clientEnv, ROLEBOOK_CLIENT_FILE: 'clients.json' };
    expect(await runCli([command], env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('ROLEBOOK_CLIENTS_FILE'),
    });
  });

  it("has OAuth's fields in a refusal, however the path is spelled", async () => {
    expect((await stranger().post('/OAuth2/access_token/', 'grant_type=x')).body.error).toBe('unsupported_grant_type');
  });

  it('challenges a wrong Basic secret, and not a wrong one in the form', async () => {
    const { status, body, headers } = await logIn(server.api.url, GRANT, basic('admin:wrong'));
    expect([status, body]).toMatchObject([401, { httpStatusCode: 401, error: 'invalid_client', error_code: 900024 }]);
    expect(headers.get('www-authenticate')).toBe('Basic realm="rolebook", charset="UTF-8"');
    expect((await logIn(server.api.url, GRANT)).headers.get('www-authenticate')).toBeNull();
  });

  describe('with a scope', () => {
    async function scoped(scope: string, client_id = 'hashed') {
      const reply = await logIn(server.api.url, { ...GRANT, client_id, client_secret: secretOf(client_id), scope });
      return { ...reply, api: new Api(server.api.url, reply.body.access_token) };
    }

    it.each(['templates:read', 'openid Templates:Read', 'templates:read,profile'])(
      'of "%s" gives a token that only reads templates',
      async (scope) => {
        const { api, body } = await scoped(scope);
        expect([body.scope, (await api.get(TEMPLATES)).status]).toEqual(['templates:read', 200]);
        expectRefusal(await api.get(`${TEMPLATES}?$orderby=IsChanged`), 403, 900022, 'repository:read');

        const refused = await api.post(TEMPLATES, { name: 'Scoped' });
        expectRefusal(refused, 403, 900022, 'templates:write');
        expect(refused.headers.get('www-authenticate')).toBe(
          'Bearer realm="rolebook", error="insufficient_scope", scope="templates:write"',
        );
      },
    );

    it('gives no more than the client has', async () => {
      const { api, body } = await scoped('templates:write templates:read', 'reader');
      expect([body.scope, (await api.post(TEMPLATES, { name: 'Scoped' })).status]).toEqual(['templates:read', 403]);
      expect(await scoped('templates:write', 'reader')).toMatchObject({
        status: 400,
        body: { error: 'invalid_scope', error_code: 900027 },
      });
    });

    it.each([
      ...['read', 'readonly', 'openid read', 'api://rolebook/.default', ',', 'templates:read templates:wirte'],
      ...['templates:raed', 'template:read', 'templates.read', 'access.check', 'api://rolebook/repository:read'],
    ])('refuses "%s", rather than give something else', async (scope) => {
      expect((await scoped(scope)).body).toMatchObject({ error: 'invalid_scope', error_code: 900500 });
    });

    it.each([
      ['', undefined],
      ['openid profile email offline_access', ALL_PERMISSIONS.join(' ')],
    ])('of "%s" gives the whole token, as without one', async (scope, granted) => {
      const { api, body } = await scoped(scope);
      expect([body.scope, (await api.post(TEMPLATES, { name: `Scope ${scope}` })).status]).toEqual([granted, 201]);
    });

    it('takes it in parts, and from the URL', async () => {
      const form = `${new URLSearchParams(ADMIN)}&scope=templates:read&scope=repository:read`;
      const { body } = await stranger().post(`${LOGIN}?scope=repository:commit`, form);
      expect(body.scope).toBe('templates:read repository:read repository:commit');
    });
  });

  it('refuses Impersonate-User, and writes nothing', async () => {
    const [api, headers] = [server.api.in('PROD'), { 'Impersonate-User': '100001' }];
    const before = await positionOf(api);
    expectRefusal(await api.post(TEMPLATES, { name: 'As another' }, headers), 400, 900028, 'Impersonate-User');
    expectRefusal(await api.get(TEMPLATES, headers), 400, 900028);
    expect(await positionOf(api)).toBe(before);
  });

  it('answers 401 without a token', async () => {
    for (const reply of [await stranger().post(TEMPLATES, { name: 'Buyer' }), await stranger().get('/metrics')]) {
      expectRefusal(reply, 401, 900020);
      expect(reply.headers.get('www-authenticate')).toBe('Bearer realm="rolebook"');
    }
  });

  it('answers 401 for a token that it did not sign', async () => {
    const [header, claims] = server.api.token!.split('.');
    const otherSignature = (await server.as('hashed')).token!.split('.')[2];
    const unsigned = Buffer.from('{"alg":"none"}').toString('base64url');

    for (const token of ['nonsense', `${header}.${claims}.${otherSignature}`, `${unsigned}.${claims}.`]) {
      expectRefusal(await new Api(server.api.url, token).get(SESSION), 401, 900021);
    }
  });

  it.each(['/health/live', '/health/ready', '/openapi.json', '/docs'])('leaves %s open', async (path) => {
    expect((await stranger().get(path)).status).toBe(200);
  });

  it('lets no token or secret into a link, an error, an event or the log', async () => {
    const token = `$access_token=${server.api.token}`;
    const secret = `client_secret=${encodeURIComponent(ADMIN_SECRET)}`;
    const replies = [
      await stranger().post(`${TEMPLATES}?${token}`, { name: 'Buyer' }),
      await stranger().post(`${TEMPLATES}?${token}`, { name: 'Seller' }),
      await stranger().get(`${TEMPLATES}?$top=1&%24ACCESS_TOKEN=${server.api.token}`),
      await stranger().get(`${TEMPLATES}?$top=1&$format=xml&${token}`),
      await stranger().get(`${TEMPLATES}?$top=1&$format=html&${token}`),
      await stranger().get(`/system/events?${token}`),
      await stranger().get(`/system/nothing?${token}`),
      await stranger().get(`${TEMPLATES}/%zz?${token}`),
      await stranger().get(`${TEMPLATES}/%zz?$filter=Name eq 'a'&${token}`),
      await stranger().post(`${LOGIN}?${secret}`, `client_id=${encodeURIComponent(ADMIN_SECRET)}&${secret}`),
      await server.api.get('/metrics', { 'x-request-id': 'the-last-request' }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([201, 201, 200, 200, 200, 200, 404, 400, 400, 400, 200]);

    const { process } = server.instance;
    await eventually(() => expect(process.stderr).toContain('the-last-request'));
    const seen = [process.stdout, process.stderr, ...replies.flatMap(({ text, headers }) => [text, ...headers])];
    for (const hidden of [server.api.token!.split('.')[2], ADMIN_SECRET, encodeURIComponent(ADMIN_SECRET)]) {
      expect(seen.filter((text) => String(text).includes(hidden))).toEqual([]);
    }
  });
});

describe('login, with tokens of two seconds', () => {
  const server = useServer({ env: { ROLEBOOK_TOKEN_SECONDS: '2' } });

  it('refuses a token that has expired, used before or not', async () => {
    const { url } = server.api;
    const [unused, used] = [(await logIn(url, ADMIN)).body, (await logIn(url, ADMIN)).body];
    expect(used.expires_in).toBe(2);
    expect((await new Api(url, used.access_token).get(SESSION)).status).toBe(200);

    await sleep(2050);
    for (const { access_token } of [used, unused]) {
      const reply = await new Api(url, access_token).get(SESSION);
      expectRefusal(reply, 401, 900021);
      expect(reply.headers.get('www-authenticate')).toBe('Bearer realm="rolebook", error="invalid_token"');
    }
  });

  it('stops a client after 20 failed logins, whatever an untrusted address says of itself', async () => {
    const { url } = server.api;
    for (let attempt = 1; attempt <= 20; attempt++) {
      const headers = { 'x-forwarded-for': `192.0.2.${attempt}` };
      expect((await logIn(url, { ...ADMIN, client_secret: 'wrong' }, headers)).status).toBe(400);
    }

    const { status, body, headers } = await logIn(url, ADMIN);
    expect([status, body.error_code, headers.get('retry-after')]).toEqual([429, 900026, '60']);
    expect(body.message).toContain('20');
  });
});
