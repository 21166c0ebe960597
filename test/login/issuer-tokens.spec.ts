import { SignJWT, UnsecuredJWT } from 'jose';
import { RolebookClient } from '#client';
import { startInstance, type Instance } from '../support/instance.js';
import { AUDIENCE, startIssuer, type Issuer } from '../support/issuer.js';
import { runCli } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { ALL_PERMISSIONS, clientsFile, TEMPLATES } from '../support/server.js';
import { bearing, groupEntry, READING } from './sign-on.js';

const SESSION = '/system/sessions/current';
const EDITOR = { sub: 'editor-1', name: 'Editor One', groups: ['editors'] };
const JOB = { sub: 'repo:example/roles:environment:production', repository_id: '123456', environment: 'production' };

let issuer: Issuer;
let stranger: Issuer;
let instance: Instance;

const as = (claims: object) => bearing(instance, issuer.token({ ...claims }));
const sessionOf = async (claims: object) => (await (await as(claims)).ok('GET', SESSION)).session;
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

beforeAll(async () => {
  [issuer, stranger] = await Promise.all([startIssuer(), startIssuer()]);
  const machine = (clientId: string, userId: number, claims: object) => ({
    clientId,
    userId,
    oidc: issuer.rule({ ...claims }),
    companies: ['DEV'],
    permissions: ALL_PERMISSIONS,
  });
  instance = await startInstance(
    clientsFile([
      groupEntry(issuer, 'editors', ['DEV']),
      groupEntry(issuer, 'auditors', ['PROD'], READING),
      { ...machine('pipeline', 100010, { repository_id: 123456, environment: 'production' }), name: 'Pipeline' },
      machine('nested', 100012, { 'realm_access.roles': 'editor', 'https://example.com/org.id': 7 }),
      machine('nightly', 100011, { schedule: true }),
    ]),
  );
});
afterAll(() => Promise.all([issuer.stop(), stranger.stop()]));

describe("an issuer's token", () => {
  it('is the machine whose claims it has, all of them', async () => {
    expect(await sessionOf(JOB)).toEqual({ pid: 100010, database: 'DEV', apiClientId: 'pipeline' });
    for (const other of [{ environment: 'Production' }, { environment: undefined }, { repository_id: '1234567' }]) {
      expectRefusal(await (await as({ ...JOB, ...other })).get(SESSION), 403, 900234);
    }
  });

  it('matches nested claims, and names with dots in them', async () => {
    const claims = { sub: 'nested', realm_access: { roles: ['user', 'editor'] }, 'https://example.com/org': { id: 7 } };
    expect((await sessionOf(claims)).apiClientId).toBe('nested');
    expect((await sessionOf({ ...claims, realm_access: null, 'realm_access.roles': 'editor' })).pid).toBe(100012);
    for (const realm_access of [{ roles: ['user'] }, { other: { roles: ['editor'] } }, 'editor', null]) {
      expectRefusal(await (await as({ ...claims, realm_access })).get(SESSION), 403, 900234, 'realm_access.roles');
    }
  });

  it('gets the sum of its entries, company by company', async () => {
    const api = await as({ ...EDITOR, groups: ['other', 'auditors', 'editors'] });
    expect((await api.post(TEMPLATES, { name: 'Summed' })).status).toBe(201);
    expect((await api.in('PROD').get(TEMPLATES)).status).toBe(200);
    expectRefusal(await api.in('PROD').post(TEMPLATES, { name: 'Summed' }), 403, 900022);
    expectRefusal(await (await as(EDITOR)).in('PROD').get(TEMPLATES), 403, 900023);
  });

  it('is one machine with the rights of its groups too, and never two machines', async () => {
    const api = await as({ ...JOB, groups: ['auditors'] });
    expect((await api.in('PROD').ok('GET', SESSION)).session.pid).toBe(100010);

    const refused = await (await as({ ...JOB, schedule: true })).get(SESSION);
    expectRefusal(refused, 403, 900236);
    expect(refused.body.message).toContain('pipeline and nightly');
  });

  it("logs the subject's own id for a machine too", async () => {
    const { pid } = await sessionOf({ ...EDITOR, sub: 'both' });
    await (await as({ ...JOB, sub: 'both' })).get(SESSION);
    await sessionOf(EDITOR);
    expect(instance.process.stderr).toContain(`"clientId":"pipeline","subjectId":${pid}`);
  });

  it('may have several audiences, and come from a clock that is a little ahead', async () => {
    expect((await sessionOf({ ...JOB, aud: ['other', AUDIENCE], nbf: inSeconds(20) })).pid).toBe(100010);
  });

  it.each([
    ['for another audience', { aud: 'other' }, 900231],
    ['for no audience', { aud: undefined }, 900231],
    ['that has just expired', { exp: inSeconds(-1) }, 900232],
    ['that expired long ago', { exp: inSeconds(-3600) }, 900232],
    ['that never expires', { exp: undefined }, 900233],
    ['that is not good yet', { nbf: inSeconds(500) }, 900233],
    ['without a subject', { sub: undefined }, 900233],
    ['whose subject is no text', { sub: ['editor-1'] }, 900233],
    ['without an issuer', { iss: undefined }, 900021],
  ])('is refused %s', async (_, claims, id) => {
    const reply = await (await as({ ...EDITOR, ...claims })).get(SESSION);
    expectRefusal(reply, 401, id);
    expect(reply.headers.get('www-authenticate')).toContain('invalid_token');
  });

  it('is refused unsigned, or with a shared secret', async () => {
    const claims = { ...EDITOR, iss: issuer.url, aud: AUDIENCE, exp: inSeconds(600) };
    const shared = new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.alloc(32));
    for (const token of [new UnsecuredJWT(claims).encode(), shared]) {
      expectRefusal(await (await bearing(instance, token)).get(SESSION), 401, 900021);
    }
  });

  it('is refused from another issuer, which is never contacted', async () => {
    expectRefusal(await (await bearing(instance, stranger.token(EDITOR))).get(SESSION), 401, 900230);
    const posing = stranger.token({ ...EDITOR, iss: issuer.url }, { jku: `${stranger.url}/jwks` });
    expectRefusal(await (await bearing(instance, posing)).get(SESSION), 401, 900021);
    expect(stranger.requests).toEqual([]);
  });

  it('is told that its groups were left out, whether it matches nothing or too little', async () => {
    const overage = { _claim_names: { groups: 'src1' }, _claim_sources: { src1: { endpoint: stranger.url } } };
    for (const claims of [overage, { hasgroups: true }]) {
      expectRefusal(await (await as({ sub: 'many', ...claims })).get(SESSION), 403, 900235);
    }
    const partly = await (await as({ ...JOB, ...overage })).in('PROD').get(TEMPLATES);
    expect([partly.errorId, partly.body.innerErrors[0].errorMessage.errorMessageId]).toEqual([900023, 900235]);
    expect(stranger.requests).toEqual([]);
  });

  it('gives no way to log in with a secret', async () => {
    await expect(instance.api.logIn('pipeline', '')).rejects.toThrow('900024');
  });
});

describe('a person', () => {
  it('is known by subject, and not by name or email', async () => {
    const claims = { ...EDITOR, email: 'editor@example.com' };
    const { pid } = await sessionOf(claims);
    expect((await sessionOf({ sub: EDITOR.sub, name: 'Renamed', groups: ['auditors'] })).pid).toBe(pid);
    expect((await sessionOf({ ...claims, sub: 'editor-2' })).pid).not.toBe(pid);
  });

  it('is named to others in changes, commits and bundles, and not in the feed', async () => {
    const claims = { ...EDITOR, sub: 'named-subject', name: 'Named Editor' };
    const [api, { pid: userId }, admin] = [await as(claims), await sessionOf(claims), instance.api];
    const author = { userId, name: 'Named Editor' };
    const roleTemplateId = await api.createTemplate('Named');

    const { changes } = await admin.ok('GET', '/system/repository/changes');
    expect(changes.find(({ name }) => name === 'Named').authors).toEqual([author]);
    const made = await admin.ok('POST', '/system/repository/commits', {
      commit: { message: 'Named', roleTemplateIds: [roleTemplateId] },
    });
    expect(made.commit.authors).toEqual([author]);
    expect((await admin.ok('GET', `/system/users/${userId}`)).user).toMatchObject(author);
    expect(JSON.stringify(await instance.client('DEV').exportObjects())).toContain(JSON.stringify(author));
    expect(JSON.stringify(await admin.events())).not.toMatch(/Named Editor|named-subject/);

    // The name is for those who have a company in common with the change.
    expect((await admin.in('PROD').get(`/system/users/${userId}`)).body.user.name).toBe('Named Editor');
    expect((await (await as({ sub: 'auditor', groups: ['auditors'] })).get(`/system/users/${userId}`)).status).toBe(
      404,
    );
  });

  it.each([
    [{ name: ' Two\r\nlines\u001b[31m\u202e ' }, 'Two lines\ufffd[31m'],
    [{ name: 7, given_name: 'Given', family_name: 'Family' }, 'Given Family'],
    [{ name: undefined, preferred_username: 'editor' }, 'editor'],
    [{ name: undefined }, 'renamed'],
    [{ name: 'n'.repeat(5000) }, 'n'.repeat(200)],
  ])('bears the name of their latest change: %#', async (claims, name) => {
    const api = await as({ ...EDITOR, sub: 'renamed', ...claims });
    await api.createModule(crypto.randomUUID());
    const { pid } = (await api.ok('GET', SESSION)).session;
    expect((await instance.api.ok('GET', `/system/users/${pid}`)).user.name).toBe(name);
  });

  it('has idempotency keys of their own', async () => {
    const create = async (sub: string, name: string) =>
      (await (await as({ ...EDITOR, sub })).post(TEMPLATES, { name }, { 'idempotency-key': 'one' })).body.roleTemplate;
    const first = await create('first', 'Keyed 1');
    expect(await create('second', 'Keyed 2')).toMatchObject({ name: 'Keyed 2' });
    expect(await create('first', 'Keyed 1')).toEqual(first);
  });
});

describe('a ready token', () => {
  const expired = () => issuer.token({ ...JOB, exp: inSeconds(-1) });

  it('serves the client, which asks a function again only when it is refused', async () => {
    const tokens = [expired(), issuer.token(JOB), expired()];
    const client = new RolebookClient({ url: instance.url, token: () => tokens.shift()! });
    expect([(await client.session()).pid, (await client.session()).pid]).toEqual([100010, 100010]);
    expect(tokens).toHaveLength(1);
  });

  it('fails at once if it is expired, malformed or one of two ways', async () => {
    const { url } = instance;
    const sessionWith = (token) => new RolebookClient({ url, token }).session();
    await expect(sessionWith(await expired())).rejects.toMatchObject({ errorMessageId: 900232 });
    await expect(sessionWith(expired)).rejects.toMatchObject({ errorMessageId: 900232 });
    await expect(sessionWith('{"value":\n"hidden"}')).rejects.toThrow(/^The token is malformed(?!.*hidden)/s);
    await expect(sessionWith(undefined)).rejects.toThrow('The token is empty');
    expect(() => new RolebookClient({ url, token: 'a', clientId: 'b', clientSecret: 'c' })).toThrow('Give either');
  });

  it('serves the command line, and is never sent to another installation', async () => {
    const env = { ROLEBOOK_URL: instance.url, ROLEBOOK_TOKEN: `${await issuer.token(JOB)}\n` };
    await instance.api.createTemplate('Shipped');
    expect(await runCli(['commit', '-m', 'By the pipeline'], env)).toMatchObject({ code: 0, stderr: '' });

    const promote = ['promote', '--from', 'DEV', '--to', 'PROD', '--to-url', instance.url];
    expect((await runCli(promote, env)).stderr).toContain('or ROLEBOOK_TO_TOKEN');
    // The source's token has no rights in PROD.
    expect(await runCli(promote, { ...env, ROLEBOOK_TO_TOKEN: instance.api.token })).toMatchObject({ code: 0 });
  });

  it('stops the command line if it is expired, empty or beside a secret', async () => {
    const status = async (env: object) => (await runCli(['status'], { ROLEBOOK_URL: instance.url, ...env })).stderr;
    expect(await status({ ROLEBOOK_TOKEN: await expired() })).toMatch(/The token has expired.*900232/);
    expect(await status({ ...instance.env, ROLEBOOK_TOKEN: '' })).toContain('ROLEBOOK_TOKEN is empty');
    expect(await status({ ROLEBOOK_TOKEN: 'a', ROLEBOOK_CLIENT_SECRET: 'b' })).toContain('Unset one of them');
  });
});
