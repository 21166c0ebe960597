import { createServer } from 'node:http';
import { launchChromium, MISSING_CHROMIUM, watchedPage } from '../console/chromium.js';
import { describeNeeding } from '../support/describe-needing.js';
import { handBack, listening, passOn } from '../support/gateways.js';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { inWorkingOrder, operationsIn } from './operations.js';

describeNeeding(MISSING_CHROMIUM, '/docs in Chromium, behind a gateway with a path', () => {
  let browser, instance, publicUrl;

  beforeAll(async () => {
    const gateway = createServer((incoming, outgoing) => {
      const path = /^\/rolebook(\/.*)/.exec(incoming.url)?.[1];
      if (path) passOn(instance.url + path, incoming, handBack(outgoing));
      else outgoing.writeHead(404).end();
    });
    publicUrl = `${await listening(gateway)}/rolebook`;
    [browser, instance] = await Promise.all([launchChromium(), startInstance({ ROLEBOOK_PUBLIC_URL: publicUrl })]);
  });
  afterAll(() => browser?.close());

  it('logs in, and every request that it fills in succeeds', async () => {
    const { page, problems } = await watchedPage(browser, publicUrl);
    await page.goto(`${publicUrl}/docs`);
    await page.getByRole('button', { name: 'Authorize' }).first().click();
    const login = page.locator('.auth-container', { hasText: 'clientCredentials' });
    await login.getByLabel('client_id').fill('admin');
    await login.getByLabel('client_secret').fill(ADMIN_SECRET);
    await login.locator('button.authorize').click();
    await login.getByText('Logout').waitFor();
    await login.getByText('Close').click();

    // Each click draws all the open groups anew, so only one is open at a time.
    await page.locator('.opblock-tag').evaluateAll((groups) => groups.forEach((group) => group.click()));
    const operations = operationsIn(await instance.api.ok('GET', '/openapi.json'));
    for (const { name, described } of inWorkingOrder(operations)) {
      const { operationId, responses, tags } = described;
      const toggleGroup = () => page.locator(`.opblock-tag[data-tag="${tags[0]}"]`).dispatchEvent('click');
      await toggleGroup();
      const block = page.locator(`.opblock[id$="-${operationId}"]`);
      const press = (selector) => block.locator(selector).dispatchEvent('click');
      await press('.opblock-summary-control');
      await press('.try-out__btn');
      if (name.includes('oauth2')) {
        await block.locator('input[type=password]').fill(ADMIN_SECRET);
        // The page takes what was typed only after a pause, or with Enter.
        await page.keyboard.press('Enter');
      }
      const [answer] = await Promise.all([
        page.waitForResponse((response) => response.request().resourceType() === 'fetch'),
        press('button.execute'),
      ]);
      // It is all one person's work, which she cannot approve.
      const expected = name.endsWith('/approvals') ? / 403$/ : responses[201] ? / 201$/ : / 20\d$/;
      expect(`${name} ${answer.status()}`).toMatch(expected);
      await press('.opblock-summary-control');
      await toggleGroup();
    }
    expect(problems).toEqual([expect.stringMatching(/Approvals_approve.*403/)]);
  }, 400_000);
});
