import { once } from 'node:events';
import { request, type ClientRequest } from 'node:http';
import { json } from 'node:stream/consumers';
import { LOGIN } from '../login/oauth.js';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { MIB } from '../support/exchange.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { expectRefusal } from '../support/replies.js';
import { IMPORTS, TEMPLATES, useServer } from '../support/server.js';

describe('many large bodies at once', () => {
  const server = useServer();
  const open: ClientRequest[] = [];
  const dryRun = JSON.stringify({ dryRun: true, bundle: { formatVersion: 1, roleTemplates: [] } });
  const upload = (bytes = MIB) => server.api.post(IMPORTS, dryRun.padEnd(bytes));
  const untilStatus = (status: number, send = upload) =>
    eventually(async () => expect((await send()).status).toBe(status));

  /** Begins a body and leaves it unfinished. Without `bytes` it is sent in chunks. */
  async function begin(path: string, bytes?: number) {
    const headers = {
      authorization: `Bearer ${server.api.token}`,
      expect: '100-continue',
      ...(bytes && { 'content-length': bytes }),
    };
    const sent = request(server.api.url + path, { method: 'POST', headers }).on('error', () => undefined);
    open.push(sent);
    await once(sent, 'continue');
    await new Promise((resolve) => sent.write(' ', resolve));
    // Once a later request is answered, the server has also let this one in.
    await server.api.ok('GET', TEMPLATES);
    return sent;
  }

  afterEach(async () => {
    for (const sent of open.splice(0)) sent.destroy();
    await untilStatus(200);
  });

  it('get 503 beyond 128 MiB, while small ones go on, until a sender leaves', async () => {
    for (let count = 0; count < 4; count++) await begin(IMPORTS, 32 * MIB);
    const refused = await upload();
    expectRefusal(refused, 503, 900014);
    expect(refused.headers.get('retry-after')).toBe('1');
    await server.api.createTemplate('Small', { description: 'x'.repeat(4000) });

    open.pop()!.destroy();
    await untilStatus(200);
    // Each fits only if the one before has given all of its room back.
    for (let count = 0; count < 2; count++) expect((await upload(32 * MIB)).status).toBe(200);
  });

  it('count as they arrive, if their length is not told', async () => {
    for (const mebibytes of [32, 32, 32, 30]) await begin(IMPORTS, mebibytes * MIB);
    const first = await begin(IMPORTS);
    first.write(' '.repeat(1.5 * MIB));
    const second = await begin(IMPORTS);
    second.write(' '.repeat(1.5 * MIB));

    const [response] = await Promise.race([first, second].map((sent) => once(sent, 'response')));
    expect(await json(response)).toMatchObject({ httpStatusCode: 503, errorMessage: { errorMessageId: 900014 } });

    for (const sent of [first, second]) sent.destroy();
    await untilStatus(200, () => upload(2 * MIB));
    const whole = await begin(IMPORTS);
    expect((await once(whole.end(dryRun.padEnd(MIB)), 'response'))[0].statusCode).toBe(200);
  });

  it('from strangers have 8 MiB of their own, and stop no login', async () => {
    for (let count = 0; count < 8; count++) await begin('/nowhere', MIB);
    const stranger = new Api(server.api.url);
    expectRefusal(await stranger.post('/nowhere', ' '.repeat(MIB)), 503, 900014);
    expect(await stranger.post(LOGIN, 'a&'.repeat(16_385))).toMatchObject({ status: 413, errorId: 900040 });
    await stranger.logIn('admin', ADMIN_SECRET);
    expect((await upload()).status).toBe(200);
  });
});
