import { copyOf, groupEntry, issuersAnswer, READING, signedOn } from '../login/sign-on.js';
import { Clock } from '../support/clock.js';
import { startInstance, type Instance } from '../support/instance.js';
import { startIssuer, type Issuer } from '../support/issuer.js';
import { clientsFile, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { Visitor } from './visitor.js';

const NEW_TEMPLATE = '/console/role-templates/new';
const MANY_GROUPS = times(1000, () => crypto.randomUUID());

let issuer: Issuer;
let instance: Instance;
let clock: Clock;
let entries: object[];

const statusOf = async (visitor: Visitor, path = TEMPLATES) => (await visitor.get(path)).status;

function person(groups = ['editors'], name = 'A person') {
  const account = crypto.randomUUID();
  issuer.accounts.set(account, { name, groups });
  return account;
}

beforeAll(async () => {
  [issuer, clock] = [await startIssuer(), new Clock()];
  entries = [
    groupEntry(issuer, 'editors'),
    groupEntry(issuer, 'readers', ['DEV'], READING),
    groupEntry(issuer, 'releasers', ['DEV'], [...READING, 'repository:deploy']),
    groupEntry(issuer, 'importers', ['PROD']),
    ...MANY_GROUPS.map((group) => groupEntry(issuer, group, ['DEV'], READING)),
  ];
  instance = await startInstance({ ...clientsFile(entries), ...issuer.consoleEnv, ...clock.env });
  issuer.allowConsoles(instance.url);
});
beforeEach(async () => void Object.assign(await issuer.start(), { givesRefreshTokens: true, repeatsIdToken: true }));
afterAll(() => issuer.stop());

describe("an issuer's answer", () => {
  it('leads to the page that was asked for, and to no other site', async () => {
    for (const [next, reached] of [
      ['/system/duties?$db=PROD', '/system/duties?$db=PROD'],
      ['//elsewhere.invalid', '/'],
    ]) {
      const visitor = new Visitor(instance.url);
      const answer = await issuersAnswer(
        visitor,
        issuer,
        person(),
        `/console/sign-on?next=${encodeURIComponent(next)}`,
      );
      expect((await visitor.get(answer)).location).toBe(reached);
    }
  });

  it('is refused in another browser, and a second time even with the same cookies', async () => {
    const [visitor, other] = [new Visitor(instance.url), new Visitor(instance.url)];
    const answer = await issuersAnswer(visitor, issuer, person());
    const copy = copyOf(visitor, instance);
    await other.get('/console/sign-on');

    expect((await other.get(answer)).text).toContain('Error 900239');
    expect(await statusOf(visitor, answer)).toBe(303);
    expect((await visitor.get(answer)).text).toContain('Error 900239');
    expect((await copy.get(answer)).text).toMatch(/invalid_grant.*Error 900240/);
    expect([await statusOf(other), await statusOf(copy)]).toEqual([401, 401]);
  });

  it.each([
    ['the issuer says no', () => '<b>nobody</b>', /access_denied: No account <b>nobody<\/b>.*Error 900240/],
    ['no entry matches', () => person(['strangers']), /claims of A person.*look at: groups.*Error 900234/],
  ])('says so if %s', async (_, account, said) => {
    const visitor = new Visitor(instance.url);
    const page = await visitor.get(await issuersAnswer(visitor, issuer, account()));
    expect(page.text).toMatch(said);
    expect([page.html.includes('<b>'), await statusOf(visitor)]).toEqual([false, 401]);
  });
});

describe("a person's session", () => {
  it('fits in a cookie with a thousand groups and a long name', async () => {
    const visitor = await signedOn(instance, issuer, person(MANY_GROUPS, '名'.repeat(500)));
    expect(visitor.cookies.get('rolebook_session')!.length).toBeLessThan(3000);
    expect(await statusOf(visitor)).toBe(200);
  });

  it('promotes with the rights that each of the two companies needs', async () => {
    await instance.api.createTemplate('Promoted');
    await instance.api.commit();
    const path = '/console/promotion?to=PROD';
    const preview = await (await signedOn(instance, issuer, person(['releasers', 'importers']))).get(path);
    expect((await preview.submit('promotion')).location).toContain('done=promoted');
    expect(await statusOf(await signedOn(instance, issuer, person(['readers', 'importers'])), path)).toBe(403);
  });

  it('follows the issuer within five minutes: a group less, then none, or disabled', async () => {
    const [moved, disabled] = [person(['editors', 'readers']), person()];
    const [visitor, other] = [await signedOn(instance, issuer, moved), await signedOn(instance, issuer, disabled)];
    issuer.accounts.set(moved, { groups: ['readers'] });
    issuer.accounts.delete(disabled);
    clock.pass(5);
    // The issuer takes each refresh token once.
    const statuses = await Promise.all([NEW_TEMPLATE, TEMPLATES, TEMPLATES].map((path) => statusOf(visitor, path)));
    expect(statuses).toEqual([403, 200, 200]);
    expect((await other.get(TEMPLATES)).text).toContain('Error 900241');

    issuer.accounts.set(moved, { groups: [] });
    clock.pass(5);
    expect((await visitor.get(TEMPLATES)).text).toContain('Error 900241');
  });

  it('ends after an hour, however much it is used, if the issuer gives no refresh token or no new ID token', async () => {
    issuer.repeatsIdToken = false;
    const visitors = [await signedOn(instance, issuer, person())];
    issuer.givesRefreshTokens = false;
    visitors.push(await signedOn(instance, issuer, person()));
    expect(instance.process.stderr).toContain('The issuer gave no refresh token');

    clock.pass(55);
    for (const visitor of visitors) expect(await statusOf(visitor)).toBe(200);
    clock.pass(5);
    for (const visitor of visitors) expect((await visitor.get(TEMPLATES)).text).toContain('Error 900504');
  });

  it('goes on while the issuer is down, but is not renewed', async () => {
    const visitor = await signedOn(instance, issuer, person());
    await issuer.stop();
    clock.pass(59);
    expect(await statusOf(visitor)).toBe(200);
    clock.pass(2);
    expect(await statusOf(visitor)).toBe(401);
  });

  it('ends at a sign-out, with the copies from before and after a renewal', async () => {
    const visitor = await signedOn(instance, issuer, person());
    const early = copyOf(visitor, instance);
    clock.pass(5);
    const page = await visitor.get(TEMPLATES);
    const late = copyOf(visitor, instance);
    expect(late.cookies).not.toEqual(early.cookies);

    await page.submit('sign-out');
    expect([await statusOf(early), await statusOf(late)]).toEqual([401, 401]);
  });
});

it('renews a session while it is used, with its open forms, for ten hours at most', async () => {
  const visitors = [await new Visitor(instance.url).signIn(), await signedOn(instance, issuer, person())];
  const unused = copyOf(visitors[0], instance);
  const forms = await Promise.all(visitors.map((visitor) => visitor.get(NEW_TEMPLATE)));
  const statuses = () => Promise.all(visitors.map((visitor) => statusOf(visitor)));

  for (let minutes = 54; minutes < 600; minutes += 54) {
    clock.pass(54);
    expect(await statuses()).toEqual([200, 200]);
  }
  expect(await statusOf(unused)).toBe(401);
  for (const form of forms) expect((await form.submit(NEW_TEMPLATE, { name: crypto.randomUUID() })).status).toBe(303);
  clock.pass(7);
  expect(await statuses()).toEqual([401, 401]);
});

it("takes an entry's new rights at once, and ends a session whose secret or claims have changed", async () => {
  const [client, editor] = [await new Visitor(instance.url).signIn(), await signedOn(instance, issuer, person())];
  const restart = async (first: object, env = {}) => {
    await instance.kill();
    instance = await startInstance({ ...instance.env, ...clientsFile([first, ...entries.slice(1)]), ...env });
    return Promise.all([client, editor].map((visitor) => statusOf(copyOf(visitor, instance), NEW_TEMPLATE)));
  };

  expect(await restart({ ...entries[0], permissions: READING })).toEqual([200, 403]);
  const others = { ...entries[0], oidc: issuer.rule({ groups: 'others' }) };
  expect(await restart(others, { ROLEBOOK_ADMIN_SECRET: 'a new secret' })).toEqual([401, 401]);
});

it('logs in at the issuer by the method that is set, and gets a refresh token by further parameters', async () => {
  expect(new Set(issuer.authMethods.splice(0))).toEqual(new Set(['basic']));
  await instance.kill();
  instance = await startInstance({
    ...instance.env,
    ...clientsFile(entries),
    ROLEBOOK_OIDC_AUTH_METHOD: 'client_secret_post',
    ROLEBOOK_OIDC_SCOPE: 'offline_access',
    ROLEBOOK_OIDC_PARAMETERS: 'prompt=consent&access_type=offline',
  });
  issuer.givesRefreshTokens = undefined;
  issuer.allowConsoles(instance.url);

  const account = person();
  const visitor = await signedOn(instance, issuer, account);
  issuer.accounts.delete(account);
  clock.pass(5);
  expect((await visitor.get(TEMPLATES)).text).toContain('Error 900241');
  expect(issuer.authMethods).toEqual(['post', 'post']);

  const { searchParams } = new URL((await visitor.get('/console/sign-on?prompt=login')).location!);
  expect([searchParams.getAll('prompt'), searchParams.get('access_type')]).toEqual([['login consent'], 'offline']);
});
