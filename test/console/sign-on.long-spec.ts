import type { Browser, Page } from 'playwright-core';
import { groupEntry } from '../login/sign-on.js';
import { describeNeeding } from '../support/describe-needing.js';
import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { startIssuer, type Issuer } from '../support/issuer.js';
import { clientsFile, TEMPLATES } from '../support/server.js';
import { launchChromium, MISSING_CHROMIUM, seriousAxeFindings, watchedPage } from './chromium.js';

const NAME = 'Editor <img src=x onerror=alert(1)>';

describeNeeding(MISSING_CHROMIUM, 'single sign-on in Chromium', () => {
  let browser: Browser;
  let issuer: Issuer;
  let instance: Instance;
  let page: Page;
  let problems: string[];

  const press = (role: 'link' | 'button', name: string) =>
    Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).click()]);
  const shown = (selector: string) => page.locator(selector).innerText();

  async function signOn(account: string) {
    await press('link', 'Use single sign-on');
    await page.getByLabel('Account').fill(account);
    await press('button', 'Log in');
  }

  beforeAll(async () => {
    [browser, issuer] = await Promise.all([launchChromium(), startIssuer()]);
    issuer.accounts.set('editor', { name: NAME, groups: ['editors'] });
    instance = await startInstance({ ...clientsFile([groupEntry(issuer, 'editors')]), ...issuer.consoleEnv });
    // Under another name than the issuer, so that the browser takes them for two sites.
    const url = instance.url.replace('127.0.0.1', 'localhost');
    issuer.allowConsoles(url);
    ({ page, problems } = await watchedPage(browser, url));
  });
  afterAll(() => Promise.all([browser?.close(), issuer?.stop()]));

  it("signs a person in, and shows their name in a template's history", async () => {
    await page.goto('/?$db=PROD');
    expect(await seriousAxeFindings(page)).toEqual([]);
    await signOn('editor');
    expect([page.url(), await shown('.account .quiet')]).toEqual([
      expect.stringContaining('/console/start?$db=PROD'),
      NAME,
    ]);

    await press('link', 'Catalog');
    await press('link', 'New role template');
    await page.getByLabel('Name').fill('Warehouse manager');
    await press('button', 'Create');
    await press('link', 'Warehouse manager');
    await press('link', 'History');
    expect(await shown('main')).toContain(NAME);
    expect(problems.filter((problem) => !problem.startsWith(`A request to ${issuer.url}`))).toEqual([]);
  });

  it('signs out for good, and then has the issuer ask who it is', async () => {
    const cookies = await page.context().cookies();
    await press('button', 'Sign out');
    const signInPage = page.url();
    await page.context().addCookies(cookies);
    expect((await page.goto(TEMPLATES))!.status()).toBe(401);

    await issuer.rotateKey({ keepsOld: false });
    await page.goto(signInPage);
    await signOn('editor');
    expect(await shown('.account .quiet')).toBe(NAME);
  });

  it('goes on when the issuer has stopped, and still signs a client in', async () => {
    await issuer.stop();
    await press('link', 'Catalog');
    await press('button', 'Sign out');

    await page.getByLabel('Client id').fill('admin');
    await page.getByLabel('Secret').fill(ADMIN_SECRET);
    await press('button', 'Sign in');
    expect(await shown('.account .quiet')).toBe('Administrator');
  });
});
