import { readFileSync } from 'node:fs';
import { buffer, json, text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { launchChromium, MISSING_CHROMIUM } from '../console/chromium.js';
import { describeNeeding } from '../support/describe-needing.js';
import { eventually } from '../support/eventually.js';
import { ADMIN_SECRET, startInstance, type Instance } from '../support/instance.js';
import { freePort } from '../support/ports.js';
import { runCli } from '../support/processes.js';
import { linksIn, queryOf } from '../support/replies.js';
import { TEMPLATES } from '../support/server.js';
import { MISSING_NGINX, startNginx } from './nginx.js';

describeNeeding(MISSING_NGINX, 'behind nginx', () => {
  describe.each([
    ['under a path, with a public URL', '/rolebook'],
    ['at the root, with the forwarded host and scheme', ''],
  ])('%s', (_, prefix) => {
    let instance: Instance;
    let nginx: Awaited<ReturnType<typeof startNginx>>;

    const send = (method: string, path: string, headers = {}, body?: string) =>
      nginx.send(path, { method, headers: { authorization: `Bearer ${instance.api.token}`, ...headers } }, body);
    const statusOf = async (...request: Parameters<typeof send>) => (await send(...request)).resume().statusCode;

    beforeAll(async () => {
      const port = await freePort();
      instance = await startInstance({
        ROLEBOOK_TRUSTED_PROXIES: '127.0.0.1',
        ROLEBOOK_PUBLIC_URL: prefix ? `https://127.0.0.1:${port}${prefix}` : undefined,
      });
      nginx = await startNginx(port, instance.url, prefix);
      await instance.api.createTemplate('First');
    });

    it('gives links that lead through it', async () => {
      const created = await send('POST', TEMPLATES, {}, '{"name":"Linked"}');
      const texts = [await text(created)];
      for (const path of [`${TEMPLATES}?$top=1`, `${TEMPLATES}/7`]) texts.push(await text(await send('GET', path)));
      const links = linksIn(texts.join());

      expect(links.length).toBeGreaterThan(5);
      for (const link of [created.headers.location!, ...links]) {
        expect([link.slice(0, nginx.url.length), await statusOf('GET', link)]).toEqual([nginx.url, 200]);
      }
    });

    it('keeps a token in the URL out of its log', async () => {
      expect((await nginx.send(`/system/duties?$access_token=${instance.api.token}`)).resume().statusCode).toBe(200);
      await eventually(() => expect(readFileSync(nginx.accessLog, 'utf8')).toContain('/system/duties'));
      expect(readFileSync(nginx.accessLog, 'utf8')).not.toContain(instance.api.token);
    });

    it('takes the ETags that gzip has made weak', async () => {
      const [path, gzip] = [`${TEMPLATES}/100000`, { 'accept-encoding': 'gzip' }];
      const read = await send('GET', path, gzip);
      const { etag } = read.headers;
      expect([etag, `${gunzipSync(await buffer(read))}`]).toEqual([
        expect.stringMatching(/^W\//),
        expect.stringContaining('First'),
      ]);

      expect(await statusOf('GET', path, { ...gzip, 'if-none-match': etag })).toBe(304);
      expect(await statusOf('PUT', path, { ...gzip, 'if-match': etag }, '{"description":"1"}')).toBe(200);
      expect(await statusOf('PUT', path, { ...gzip, 'if-match': etag }, '{"description":"2"}')).toBe(412);
    });

    it('passes each live event on as it comes', async () => {
      const feed = await send('GET', '/system/events', { accept: 'text/event-stream', 'accept-encoding': 'gzip' });
      let received = '';
      feed.setEncoding('utf8').on('data', (part) => (received += part));
      for (const name of ['Live 1', 'Live 2']) {
        await instance.api.createTemplate(name);
        await eventually(() => expect(received).toContain(name));
      }
      feed.destroy();
    });

    it('takes the longest filter and the largest import', async () => {
      const filtered = TEMPLATES + queryOf({ $filter: `Name ne '${'😀'.repeat(3990)}'` });
      const { paging } = (await json(await send('GET', filtered))) as { paging: { firstPage: string } };
      expect(await statusOf('GET', paging.firstPage)).toBe(200);
      expect((await nginx.send(filtered, { headers: { accept: 'text/html' } })).resume().statusCode).toBeLessThan(500);

      const body = JSON.stringify({ dryRun: true, bundle: { formatVersion: 1, roleTemplates: [] } });
      expect(await statusOf('POST', '/system/repository/imports', {}, body.padEnd(32 * 2 ** 20))).toBe(200);
    });

    it('serves the command line', async () => {
      const env = { ...instance.clientEnv, ROLEBOOK_URL: nginx.url, NODE_EXTRA_CA_CERTS: nginx.certificate };
      await instance.api.commit();
      expect(await runCli(['promote', '--from', 'DEV', '--to', 'PROD'], env)).toMatchObject({ code: 0 });
      expect((await instance.api.in('PROD').all(TEMPLATES)).length).toBeGreaterThan(0);
    });

    it("stops one caller's failed logins, whatever it claims, and no other's", async () => {
      async function logIn(localAddress: string, client_secret: string, headers = {}) {
        const form = new URLSearchParams({ grant_type: 'client_credentials', client_id: 'admin', client_secret });
        const options = { method: 'POST', localAddress, headers };
        return (await nginx.send('/oauth2/access_token', options, `${form}`)).resume().statusCode;
      }
      for (let attempt = 1; attempt <= 20; attempt++) {
        expect(await logIn('127.0.0.2', 'old', { 'x-forwarded-for': `192.0.2.${attempt}` })).toBe(400);
      }
      expect([await logIn('127.0.0.2', ADMIN_SECRET), await logIn('127.0.0.3', ADMIN_SECRET)]).toEqual([429, 200]);
    });

    describeNeeding(MISSING_CHROMIUM, 'in a browser', () => {
      it('signs in, takes a form, and shows the API', async () => {
        const browser = await launchChromium();
        try {
          const page = await browser.newPage({ ignoreHTTPSErrors: true });
          const strays: string[] = [];
          page.on('response', (response) => {
            if (!response.url().startsWith(`${nginx.url}/`) || response.status() === 404) strays.push(response.url());
          });

          await page.goto(`${nginx.url}/`);
          await page.fill('[name=clientId]', 'admin');
          await page.fill('[name=secret]', ADMIN_SECRET);
          await page.getByRole('button', { name: 'Sign in' }).click();
          await page.getByRole('link', { name: 'Catalog' }).click();
          await page.getByRole('link', { name: 'New role template' }).click();
          await page.fill('[name=name]', 'From a browser');
          await page.press('[name=name]', 'Enter');
          await page.getByRole('link', { name: 'From a browser' }).waitFor();
          expect(await page.context().cookies()).toContainEqual(
            expect.objectContaining({ name: 'rolebook_session', secure: true, path: prefix || '/' }),
          );

          await page.goto(`${nginx.url}/docs`);
          await page.getByText('Create a role template').waitFor();
          expect(strays).toEqual([]);
        } finally {
          await browser.close();
        }
      });
    });
  });
});
