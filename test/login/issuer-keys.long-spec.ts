import { Clock } from '../support/clock.js';
import { eventually } from '../support/eventually.js';
import { startInstance, type Instance } from '../support/instance.js';
import { startIssuer, type Issuer } from '../support/issuer.js';
import { expectRefusal } from '../support/replies.js';
import { clientsFile, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { bearing, groupEntry } from './sign-on.js';

const EDITOR = { sub: 'editor', name: 'Editor', groups: ['editors'], exp: Math.floor(Date.now() / 1000) + 86_400 };

describe("an issuer's keys", () => {
  let issuer: Issuer;
  let instance: Instance;
  let clock: Clock;
  const listWith = async (token: string | Promise<string>) => (await bearing(instance, token)).get(TEMPLATES);

  beforeAll(async () => {
    [issuer, clock] = [await startIssuer(), new Clock()];
    const misspelt = { ...groupEntry(issuer, 'others'), oidc: issuer.rule({ a: 'b' }, { issuer: `${issuer.url}/x` }) };
    instance = await startInstance({ ...clientsFile([groupEntry(issuer, 'editors'), misspelt]), ...clock.env });
  });
  beforeEach(() => issuer.start());
  afterAll(() => issuer.stop());

  it('are asked for at start, where a wrong address is logged', () =>
    eventually(() => expect(instance.process.stderr).toContain('/x/.well-known/openid-configuration answers 404')));

  it('work at once when rotated, however often, also for a token that names none', async () => {
    const old = await issuer.token(EDITOR);
    for (const header of [{}, {}, { kid: undefined }]) {
      await issuer.rotateKey();
      expect((await listWith(issuer.token(EDITOR, header))).status).toBe(200);
    }
    expect((await listWith(old)).status).toBe(200);
  });

  it('stop working within five minutes of being withdrawn', async () => {
    const old = await issuer.token(EDITOR);
    expect((await listWith(old)).status).toBe(200);
    await issuer.rotateKey({ keepsOld: false });
    clock.pass(6);
    await eventually(async () => expectRefusal(await listWith(old), 401, 900021), 5000);
  });

  it('are not fetched once for each token that names an unknown one', async () => {
    const before = issuer.requests.length;
    const replies = await Promise.all(times(40, (kid) => listWith(issuer.token(EDITOR, { kid: `${kid}` }))));
    expect(new Set(replies.map(({ errorId }) => errorId))).toEqual(new Set([900021]));
    expect(issuer.requests.slice(before).filter((path) => path === '/jwks').length).toBeLessThan(4);
  });

  it('serve while it is down, also for a request that a new thread does', async () => {
    const api = await bearing(instance, issuer.token(EDITOR));
    await issuer.stop();
    clock.pass(60);
    const heavy = `{"name":"Heavy"${' '.repeat(40_000)}}`;
    const { body } = await api.post(TEMPLATES, heavy);
    expect((await api.get(body.roleTemplate.repository.changedBy.userLink)).body.user.name).toBe('Editor');
  });

  it('are waited for, if they are new and it is down', async () => {
    await issuer.stop();
    await issuer.rotateKey();
    const token = await issuer.token(EDITOR);
    expectRefusal(await listWith(token), 503, 900238);

    await issuer.start();
    expect((await listWith(token)).status).toBe(200);
  });
});
