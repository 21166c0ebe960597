import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { Visitor } from './visitor.js';

const ADMIN = { clientId: 'admin', secret: ADMIN_SECRET };
const NEW_TEMPLATE = '/console/role-templates/new';

describe('signing in', () => {
  let instance: Instance;
  const stranger = () => new Visitor(instance.url);
  const signInForm = () => stranger().get('/console/sign-in');

  beforeAll(async () => void (instance = await startInstance()));

  it('leads from the address to the form, then to the start page, and out again', async () => {
    const visitor = stranger();
    expect((await visitor.get('/')).location).toBe('/console/sign-in');

    await visitor.signIn();
    expect((await visitor.get('/')).location).toBe('/console/start');

    await (await visitor.get('/system/role-templates')).submit('sign-out');
    expect((await visitor.get('/system/role-templates')).status).toBe(401);
  });

  it('sets a cookie that scripts and other sites cannot use', async () => {
    const reply = await (await signInForm()).submit('sign-in', ADMIN);
    expect(reply.headers.get('set-cookie')).toMatch(
      /^rolebook_session=\S+; Max-Age=3600; Path=\/; HttpOnly; SameSite=Lax$/,
    );
  });

  it('answers a wrong token with 401 and the form, which returns to the page without the token', async () => {
    const form = await stranger().get('/system/duties?$db=PROD&$access_token=expired-token&search=a+b');
    expect(form.status).toBe(401);
    expect(form.text).toContain('Error 900021, HTTP status 401');
    expect(form.html).not.toContain('expired-token');
    expect((await form.submit('sign-in', ADMIN)).location).toBe('/system/duties?$db=PROD&search=a%20b');
  });

  it.each([
    'https://elsewhere.invalid/',
    '//elsewhere.invalid',
    '/\\elsewhere.invalid',
    '/\t/elsewhere.invalid',
    '/.//x',
  ])('does not return to %j', async (next) => {
    expect((await (await signInForm()).submit('sign-in', { ...ADMIN, next })).location).toBe('/');
  });

  it('keeps the client id of a failed attempt, and not the secret', async () => {
    const refused = await (await signInForm()).submit('sign-in', { clientId: 'admin', secret: 'mistyped' });
    expect(refused.status).toBe(400);
    expect(refused.form('sign-in').fields.get('clientId')).toBe('admin');
    expect(refused.html).not.toContain('mistyped');
  });

  it('lets the cookie read from the API, and never write to it', async () => {
    const id = await instance.api.createTemplate('Buyer');
    const visitor = await stranger().signIn();
    const [path, body] = [`/system/role-templates/${id}`, '{"name":"Seller"}'];

    expect((await visitor.get(`${path}?$format=json`)).status).toBe(200);
    expect((await visitor.send('POST', '/system/role-templates', body)).status).toBe(401);
    expect((await visitor.send('PUT', path, body)).status).toBe(401);
    expect((await visitor.send('DELETE', path)).status).toBe(401);
  });

  it('does not let the cookie make up for a wrong token', async () => {
    const visitor = await stranger().signIn();
    expect((await visitor.get('/system/duties', { authorization: 'Bearer wrong' })).status).toBe(401);
  });

  it.each(['', '%', '%00', '"', 'a=b', '%C3%A6'])(
    'takes a cookie of %j for no session, and still signs in',
    async (value) => {
      const visitor = stranger();
      visitor.cookies.set('rolebook_session', value).set('rolebook_sign_in', value);
      expect((await visitor.get('/system/duties')).status).toBe(401);

      await visitor.signIn();
      expect((await visitor.get('/system/duties')).status).toBe(200);
    },
  );

  it('gives a form its own path, however the link spelled it', async () => {
    const page = await (await stranger().signIn()).get(`/${NEW_TEMPLATE}/`);
    expect(page.form(NEW_TEMPLATE).action).toBe(`${NEW_TEMPLATE}?$db=DEV`);
  });

  describe.each([
    ['without its token', { formToken: undefined }, {}],
    ['with a wrong token', { formToken: 'wrong' }, {}],
    ['from another site', {}, { 'sec-fetch-site': 'cross-site' }],
    ['from a sibling site', {}, { 'sec-fetch-site': 'same-site' }],
    ['from another origin', {}, { origin: 'http://elsewhere.invalid' }],
    ['from a hidden origin', {}, { origin: 'null' }],
  ])('a form %s', (_, fields, headers) => {
    it('signs nobody in', async () => {
      const reply = await (await signInForm()).submit('sign-in', { ...ADMIN, ...fields }, headers);
      expect([reply.status, reply.headers.get('set-cookie')]).toEqual([403, null]);
    });

    it('writes nothing', async () => {
      const page = await (await stranger().signIn()).get(NEW_TEMPLATE);
      const before = await instance.api.events();
      expect((await page.submit(NEW_TEMPLATE, { name: 'Forged', ...fields }, headers)).text).toContain('Error 900080');
      expect(await instance.api.events()).toEqual(before);
    });
  });

  it("refuses another session's form token", async () => {
    const theirs = await (await stranger().signIn()).get(NEW_TEMPLATE);
    const ours = await (await stranger().signIn()).get(NEW_TEMPLATE);
    const formToken = theirs.form(NEW_TEMPLATE).fields.get('formToken')!;
    expect((await ours.submit(NEW_TEMPLATE, { name: 'Borrowed', formToken })).status).toBe(403);
    expect((await ours.submit(NEW_TEMPLATE, { name: 'Own' }, { origin: instance.url })).status).toBe(303);
  });
});

describe('behind a proxy with HTTPS and a path prefix', () => {
  let instance: Instance;

  beforeAll(async () => void (instance = await startInstance({ ROLEBOOK_PUBLIC_URL: 'https://roles.invalid/book' })));

  it('keeps the cookie, every link and every redirect under the prefix', async () => {
    const visitor = new Visitor(instance.url, '/book');
    const signedIn = await (
      await visitor.get('/book/system/duties')
    ).submit('sign-in', ADMIN, { origin: 'https://roles.invalid' });
    expect(signedIn.headers.get('set-cookie')).toContain('Path=/book; HttpOnly; Secure; SameSite=Lax');
    expect(signedIn.location).toBe('/book/system/duties');

    const created = await (await visitor.get(`/book${NEW_TEMPLATE}?$db=prod`)).submit(NEW_TEMPLATE, { name: 'Buyer' });
    expect(created.location).toBe('/book/console/role-templates/100000/duties?$db=PROD&done=created');

    const page = await visitor.get(created.location!);
    expect(page.addresses.filter((address) => !/^\/book\/.*(\$db=PROD|\?v=)/.test(address))).toEqual([
      page.link('DEV'),
    ]);
    expect(page.html).not.toContain(visitor.cookies.get('rolebook_session'));
  });

  it('counts failed attempts against the same limit as the API', async () => {
    const form = await new Visitor(instance.url, '/book').get('/book/console/sign-in');
    for (let attempt = 0; attempt < 20; attempt++) await form.submit('sign-in', { ...ADMIN, secret: 'wrong' });

    expect((await form.submit('sign-in', ADMIN)).status).toBe(429);
    await expect(instance.api.logIn('admin', ADMIN_SECRET)).rejects.toThrow('429');
  });
});
