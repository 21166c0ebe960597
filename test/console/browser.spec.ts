import type { Browser } from 'playwright-core';
import { ACTIVATE, assign, createRole, createUser, PUT_ON_LEAVE, run, setConflicts, USERS } from '../support/access.js';
import { describeNeeding } from '../support/describe-needing.js';
import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { launchChromium, MISSING_CHROMIUM, pressing, seriousAxeFindings, signIn, watchedPage } from './chromium.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const TIMEOUT_MS = 180_000;

describeNeeding(MISSING_CHROMIUM, 'the console in Chromium', () => {
  let browser: Browser;
  let instance: Instance;

  beforeAll(async () => {
    [browser, instance] = await Promise.all([launchChromium(), startInstance({ ROLEBOOK_COMPANIES: 'DEV,PROD,ODD' })]);
  });
  afterAll(() => browser?.close());

  it(
    'makes a template with 15 duties in two forms, and takes it to PROD',
    async () => {
      const duties = [...'ABCDEFGHIJKLMNO'].map((letter) => `Receive goods at gate ${letter}`);
      for (const name of duties) await instance.api.createDuty(name);
      await instance.api.createDuty('Close the books', 500);
      const { page, problems } = await watchedPage(browser, instance.url);
      const check = async () => void problems.push(...(await seriousAxeFindings(page)));
      const press = pressing(page, problems);

      await page.goto('/');
      await check();
      await signIn(page, 'admin', ADMIN_SECRET);
      await press('link', 'Catalog');
      await press('link', 'New role template');
      await page.getByLabel('Name').fill('Warehouse manager');
      await page.getByLabel('User level').selectOption('Partner (300)');
      await press('button', 'Create');
      for (const name of duties) await page.getByLabel(name).check();
      expect(await page.getByLabel('Close the books').isDisabled()).toBe(true);
      await press('button', 'Save');
      expect(await instance.api.all('/system/role-templates/100000/duties')).toHaveLength(15);
      await press('link', 'Review');
      await page.getByLabel('Commit message').fill('Add the warehouse role');
      await press('button', 'Commit');
      await press('link', 'Pending deployments');
      await press('link', 'Preview promotion to PROD');
      await press('button', 'Promote to PROD');
      await press('link', 'Warehouse manager');

      expect(await page.title()).toBe('Warehouse manager · PROD · Rolebook');
      expect(await page.locator('main').innerText()).toMatch(/Partner \(300\).*Global.*Receive goods/s);
      expect(await instance.api.all('/system/repository/pending-deployments')).toEqual([]);
      expect(problems).toEqual([]);
    },
    TIMEOUT_MS,
  );

  it(
    'shows markup as text on every page, which fits a phone and is legible in the dark',
    async () => {
      const api = instance.api.in('ODD');
      const name = MARKUP + 'W'.repeat(80);
      const fields = {
        description: `</textarea>${MARKUP}`,
        requiredModule: { moduleId: await api.createModule(name) },
      };
      const id = await api.createTemplate(name, fields, [await api.createDuty(name)]);
      await api.commit({ message: MARKUP });
      const rival = await createRole(api, 'Rival', [name]);
      const userId = await createUser(api, name, { name });
      const { userAssignmentId } = await assign(api, userId, id, { comment: name });
      await assign(api, userId, rival.roleId);
      await setConflicts(api, rival.dutyId, [100000]);
      await api.ok('POST', '/system/repository/deployments', { commitId: await api.commit(), force: true });
      await api.edit(id, { description: MARKUP });
      await api.commit();
      await api.edit(id, { description: `">${MARKUP}` });
      await instance.api.createTemplate(name);

      const { page, problems } = await watchedPage(browser, instance.url);
      await page.setViewportSize({ width: 360, height: 740 });
      await page.emulateMedia({ colorScheme: 'dark' });
      await page.goto('/');
      await signIn(page, 'admin', ADMIN_SECRET);

      async function check() {
        expect([page.url(), await page.locator('main').textContent()]).toEqual([
          page.url(),
          expect.stringContaining(MARKUP),
        ]);
        if (await page.locator('main img').count()) problems.push(`${page.url()} has an image`);
        if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
          problems.push(`${page.url()} is too wide`);
        problems.push(...(await seriousAxeFindings(page)));
      }

      for (const path of [
        `/system/role-templates?search=${encodeURIComponent(MARKUP)}&`,
        `/system/role-templates/${id}?`,
        `/system/role-templates/${id}?asOf=2999-01-01&`,
        `/system/role-templates/${id}/history?`,
        `/console/role-templates/${id}/edit?`,
        `/console/role-templates/${id}/duties?`,
        `/console/role-templates/${id}/copy?`,
        `/console/role-templates/${id}/compare?in=ODD&with=Rival&`,
        '/console/duties/100000/conflicts?',
        '/console/commits/4/deployment?',
        '/system/users?',
        `/system/users/${userId}?`,
        `/console/users/${userId}/edit?`,
        `/console/roles/${id}/assignments/${userAssignmentId}/edit?`,
        '/system/roles?',
        `/system/roles/${id}?`,
        '/system/roles/user-assignments?',
        '/system/grants?',
        '/system/segregation-violations?',
        '/system/history?',
        '/system/duties?',
        '/system/duties/100000?',
        '/system/duties/100000/history?',
        '/system/modules?',
        '/system/modules/100000?',
        '/system/repository/changes?',
        '/system/repository/commits?',
        '/system/repository/commits/1?',
        '/system/repository/pending-deployments?',
        '/console/promotion?to=DEV&',
        '/console/promotion?to=DEV&force=true&',
      ]) {
        await page.goto(`${path}$db=ODD`);
        await check();
      }

      await page.goto('/console/role-templates/new?$db=ODD');
      await page.getByLabel('Name').fill(name);
      await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
      await check();
      expect(await page.locator('[aria-invalid=true]').inputValue()).toBe(name);

      await page.goto(`/system/role-templates?$db=${encodeURIComponent(name)}`);
      await check();

      // Chromium logs the status of the last two pages, which are refusals.
      expect(problems).toEqual([expect.stringContaining('400'), expect.stringContaining('400')]);
    },
    TIMEOUT_MS,
  );

  it("keeps a colleague's demotion through Back and Save, and takes a double click on Activate", async () => {
    const [api, ann] = [instance.api, `${USERS}/${await createUser(instance.api, 'ann')}`];
    const { page, problems } = await watchedPage(browser, instance.url);
    const press = pressing(page, problems);
    await page.goto('/');
    await signIn(page, 'admin', ADMIN_SECRET);
    await page.goto(ann);
    await press('link', 'Edit');
    await page.getByLabel('User level').selectOption('Partner (300)');
    await press('button', 'Save');

    await api.ok('PUT', ann, { userLevel: 100 });
    await page.goBack();
    await page.getByLabel('First name').fill('Ann');
    await press('button', 'Save');
    expect((await api.ok('GET', ann)).user).toMatchObject({ firstName: 'Ann', userLevel: 100 });

    await run(api, ann, PUT_ON_LEAVE);
    await page.reload();
    const form = page.locator('form', { has: page.locator(`[name=apiOperationId][value="${ACTIVATE}"]`) });
    const sent = await form.evaluate((one: HTMLFormElement) => [
      one.action,
      `${new URLSearchParams(new FormData(one) as never)}`,
    ]);
    const click = () =>
      page.request.post(sent[0], { data: sent[1], headers: { origin: instance.url }, maxRedirects: 0 });
    expect((await Promise.all([click(), click()])).map((answer) => answer.status())).toEqual([303, 303]);
    expect((await api.ok('GET', ann)).user.status).toBe(4);
  });

  it('shows /docs under a policy of its own, with nothing from outside', async () => {
    const { page, problems } = await watchedPage(browser, instance.url);
    const response = await page.goto('/docs');
    await page.getByText('Create a role template').click();
    await page.getByRole('button', { name: 'Try it out' }).waitFor();

    expect(response!.headers()['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
    expect(problems).toEqual([]);
  });
});
