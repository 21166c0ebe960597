import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';

const require = createRequire(import.meta.url);

const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((command) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, command)))
  .find((path) => existsSync(path));

export const MISSING_CHROMIUM = executablePath ? undefined : 'Chromium is not on the PATH';

export function launchChromium(): Promise<Browser> {
  const { chromium } = require('playwright-core') as typeof import('playwright-core');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

/** A page, and all that went wrong in it: errors, dialogs, and requests that left the service. */
export async function watchedPage(browser: Browser, url: string) {
  const page = await browser.newPage({ baseURL: url });
  const problems: string[] = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(`${page.url()}: ${message.text()}`));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => void dialog.dismiss().then(() => problems.push(`A dialog: ${dialog.message()}`)));
  page.on('request', (request) => {
    if (!request.url().startsWith(url) && !request.url().startsWith('data:'))
      problems.push(`A request to ${request.url()}`);
  });
  return { page, problems };
}

/** Evaluated through the debugger, so the page's own policy stays in force. */
export async function seriousAxeFindings(page: Page): Promise<string[]> {
  await page.evaluate(`if (!window.axe) { ${readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8')} }`);
  const { violations } = await page.evaluate<import('axe-core').AxeResults>(
    `axe.run({ resultTypes: ['violations'], preload: false })`,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${page.url()}: ${id} in ${nodes[0].html}`);
}

/** From the sign-in page. */
export async function signIn(page: Page, clientId: string, secret: string) {
  await page.getByLabel('Client id').fill(clientId);
  await page.getByLabel('Secret').fill(secret);
  await page.keyboard.press('Enter');
  await page.waitForURL(/console\/start/);
}

/** Its result waits for the next page, and has axe-core look at it. */
export const pressing = (page: Page, problems: string[]) => async (role: 'link' | 'button', name: string) => {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
  problems.push(...(await seriousAxeFindings(page)));
};
