import { startInstance, type Instance } from '../support/instance.js';
import { startIssuer, type Issuer } from '../support/issuer.js';
import { expectRefusal } from '../support/replies.js';
import { ALL_PERMISSIONS, clientsFile, REPOSITORY } from '../support/server.js';
import { bearing, signedOn } from './sign-on.js';

// The claims are like Okta's, where only an ID token has the person's id as its `sub`.
const idToken = (name: string) => ({ sub: `00u-${name}`, aud: 'rolebook', groups: 'staff' });
const accessToken = (name: string, aud = 'api') => ({
  ...idToken(name),
  sub: `${name}@example.com`,
  uid: `00u-${name}`,
  aud,
});

describe('a person whose tokens have different subjects', () => {
  let issuers: Record<'twoAudiences' | 'oneAudience' | 'named', Issuer>;
  let instance: Instance;

  const as = (issuer: Issuer, claims: object) => bearing(instance, issuer.token({ ...claims }));
  const idOf = async (issuer: Issuer, claims: object) =>
    (await (await as(issuer, claims)).ok('GET', '/system/sessions/current')).session.pid;

  async function commitBy(issuer: Issuer, claims: object) {
    const api = await as(issuer, claims);
    await api.createTemplate(crypto.randomUUID());
    return api.commit();
  }

  const approval = async (issuer: Issuer, claims: object, commitId: number) =>
    (await as(issuer, claims)).post(`${REPOSITORY}/commits/${commitId}/approvals`);

  async function approvalPage(issuer: Issuer, name: string, commitId: number) {
    issuer.allowConsoles(instance.url);
    issuer.accounts.set(`00u-${name}`, { groups: 'staff', preferred_username: `${name}@example.com` });
    return (await signedOn(instance, issuer, `00u-${name}`)).get(`/console/commits/${commitId}/approval`);
  }

  function entriesOf(issuer: Issuer, audiences: string[], subjectClaim?: string | string[]) {
    return audiences.map((audience) => ({
      clientId: crypto.randomUUID(),
      oidc: issuer.rule({ groups: 'staff' }, { audience, subjectClaim }),
      companies: ['DEV'],
      permissions: ALL_PERMISSIONS,
    }));
  }

  beforeAll(async () => {
    issuers = { twoAudiences: await startIssuer(), oneAudience: await startIssuer(), named: await startIssuer() };
    const entries = [
      ...entriesOf(issuers.twoAudiences, ['rolebook', 'api']),
      ...entriesOf(issuers.oneAudience, ['rolebook']),
      ...entriesOf(issuers.named, ['rolebook', 'api'], ['uid', 'sub']),
    ];
    instance = await startInstance({ ...clientsFile(entries), ...issuers.oneAudience.consoleEnv });
  });
  afterAll(() => Promise.all(Object.values(issuers).map((issuer) => issuer.stop())));

  it('is one author under a list of claims, so that only another may approve', async () => {
    const { named } = issuers;
    expect(await idOf(named, accessToken('ann'))).toBe(await idOf(named, idToken('ann')));
    const commitId = await commitBy(named, accessToken('ann'));
    expectRefusal(await approval(named, idToken('ann'), commitId), 403, 900260);
    expect((await approval(named, accessToken('bo'), commitId)).status).toBe(201);
  });

  it("may not approve what she wrote at the provider's other issuer", async () => {
    const commitId = await commitBy(issuers.twoAudiences, idToken('cy'));
    expectRefusal(await approval(issuers.named, accessToken('cy'), commitId), 403, 900260);
  });

  it('is told which claim to set, where one audience gets both kinds of token', async () => {
    const { oneAudience } = issuers;
    const first = await commitBy(oneAudience, idToken('di'));
    expect((await approval(oneAudience, idToken('ed'), first)).status).toBe(201);
    expectRefusal(await approval(oneAudience, accessToken('di', 'rolebook'), first), 403, 900503, 'subjectClaim');

    const second = await commitBy(oneAudience, accessToken('ed', 'rolebook'));
    expectRefusal(await approval(oneAudience, idToken('ed'), second), 403, 900503);
    expect((await approvalPage(oneAudience, 'ed', second)).text).toContain('subjectClaim');
  });

  it('is told so where a provider has two issuers at one host, and only one names the claim', async () => {
    const { named } = issuers;
    const [forConsole] = entriesOf(named, ['rolebook'], 'sub');
    const [forApi] = entriesOf(named, ['api']);
    forApi.oidc.issuer += '/oauth2/default';
    const other = await startInstance(clientsFile([forConsole, forApi]));
    await other.api.createTemplate('Buyer');
    const approving = `${REPOSITORY}/commits/${await other.api.commit()}/approvals`;
    expectRefusal(
      await (await bearing(other, named.token(idToken('ann')))).post(approving),
      403,
      900503,
      '/oauth2/default',
    );
    await other.kill();
  });

  it('is told so under two audiences, and then still may not approve what she wrote under her email', async () => {
    const { twoAudiences: issuer } = issuers;
    const commitId = await commitBy(issuer, accessToken('flo'));
    const floInConsole = await idOf(issuer, idToken('flo'));
    expectRefusal(await approval(issuer, idToken('flo'), commitId), 403, 900503, '["uid","sub"]');

    await instance.kill();
    instance = await startInstance({
      ...instance.env,
      ...issuer.consoleEnv,
      ...clientsFile(entriesOf(issuer, ['rolebook', 'api'], ['uid', 'sub'])),
    });
    expect(await idOf(issuer, accessToken('flo'))).toBe(floInConsole);
    const refused = await approval(issuer, accessToken('flo'), commitId);
    expectRefusal(refused, 403, 900260);
    expect((await approvalPage(issuer, 'flo', commitId)).text).toContain(refused.body.message);
    expect((await approval(issuer, idToken('gil'), commitId)).status).toBe(201);
  });
});
