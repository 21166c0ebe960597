import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { expectRefusal } from '../support/replies.js';
import { secretOf, TEMPLATES, useServer } from '../support/server.js';

const LOGIN = '/oauth2/access_token';
const SESSION = '/system/sessions/current';
const GRANT = { grant_type: 'client_credentials' };
const ADMIN = { ...GRANT, client_id: 'admin', client_secret: ADMIN_SECRET };
const AWKWARD_SECRET = 'a+b/c%41:å=';

const logIn = (url: string, form: Record<string, string>, headers = {}) =>
  new Api(url).post(LOGIN, new URLSearchParams(form).toString(), {
    'content-type': 'application/x-www-form-urlencoded',
    ...headers,
  });

describe('login', () => {
  const secretHash = `sha256:${createHash('sha256').update(secretOf('hashed')).digest('hex')}`;
  const server = useServer({
    clients: [
      { clientId: 'hashed', secret: undefined, secretHash, companies: ['prod', 'DEV'], name: 'Kari' },
      { clientId: 'my-app', secret: AWKWARD_SECRET },
    ],
    env: { ROLEBOOK_LOG_LEVEL: 'debug' },
  });
  const stranger = () => new Api(server.api.url);

  it('gives a token for an hour, which no cache may keep', async () => {
    const reply = await logIn(server.api.url, ADMIN);

    expect(reply.body).toEqual({ access_token: expect.any(String), token_type: 'bearer', expires_in: 3600 });
    expect(reply.headers.get('cache-control')).toBe('no-store');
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
    ['as they are', `my-app:${AWKWARD_SECRET}`],
    ['form-encoded, as OAuth asks', `my%2Dapp:${encodeURIComponent(AWKWARD_SECRET)}`],
  ])('takes HTTP Basic credentials %s', async (_, credentials) => {
    const authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
    const { body } = await logIn(server.api.url, GRANT, { authorization });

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
  ])('refuses %j', async (form, error, code) => {
    const { status, body } = await logIn(server.api.url, form);
    expect([status, body]).toMatchObject([400, { error, error_code: code, message: expect.any(String) }]);
  });

  it('answers 401 without a token', async () => {
    for (const reply of [await stranger().post(TEMPLATES, { name: 'Buyer' }), await stranger().get('/metrics')]) {
      expectRefusal(reply, 401, 900020);
      expect(reply.headers.get('www-authenticate')).toMatch(/^Bearer/);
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
      expectRefusal(await new Api(url, access_token).get(SESSION), 401, 900021);
    }
  });

  it('stops an address after 20 failed logins, whatever it says of itself', async () => {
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
