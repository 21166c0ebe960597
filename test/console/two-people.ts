import { secretOf, useServer } from '../support/server.js';
import { launchChromium, pressing, signIn, watchedPage } from './chromium.js';

/** A server whose PROD needs approvals, and a browser in which ann and bob can each sign in. */
export function useTwoPeople() {
  const server = useServer({
    clients: [{ clientId: 'ann' }, { clientId: 'bob' }],
    env: { ROLEBOOK_APPROVAL_COMPANIES: 'PROD' },
  });
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function signedIn(clientId: 'ann' | 'bob') {
    const { page, problems } = await watchedPage(browser, server.instance.url);
    await page.goto('/');
    await signIn(page, clientId, secretOf(clientId));
    return { page, problems, press: pressing(page, problems), text: () => page.locator('main').innerText() };
  }
  return { server, signedIn };
}
