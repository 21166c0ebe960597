import { createServer } from 'node:http';
import { createGzip } from 'node:zlib';
import { pino } from 'pino';
import { RolebookClient, RolebookError } from '#client';
import { ApiError } from '#contract';
import { Promoter } from '../../apps/deployer/src/promoter.js';
import { handBack, listening, passOn } from '../support/gateways.js';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { fileWith } from '../support/server.js';
import { times } from '../support/times.js';

const HTML = { 'Content-Type': 'text/html' };
const JSON_TYPE = { 'Content-Type': 'application/json' };
const page = (title) => `<html><head><title>${title}</title></head><body>${'<p>Sorry</p>'.repeat(5000)}</body></html>`;
const refusal = (error) => JSON.stringify(error.body('eng', (path) => path));

let instance;
beforeAll(async () => void (instance = await startInstance({ ROLEBOOK_COMPANIES: 'DEV,PROD,FROM,TO' })));

/** A gateway under /rolebook. It gives its `answers` to the first requests after the login, and passes on the rest. */
async function behind(answers = [], options = {}, relay = handBack) {
  const seen = [];
  const server = createServer((incoming, outgoing) => {
    const [, path] = /^\/rolebook(\/.*)/.exec(incoming.url);
    if (path.startsWith('/system')) seen.push({ at: Date.now(), key: incoming.headers['idempotency-key'] });
    const answer = path.startsWith('/system') && answers.shift();
    if (!answer) return passOn(instance.url + path, incoming, relay(outgoing));
    if (typeof answer === 'function') return answer(incoming, outgoing);
    const [status, headers, body] = answer;
    incoming.resume().on('end', () => outgoing.writeHead(status, headers).end(body));
  });
  const url = `${await listening(server)}/rolebook/`;
  const client = new RolebookClient({ url, clientId: 'admin', clientSecret: ADMIN_SECRET, ...options });
  return { client, seen, server, env: { ...instance.clientEnv, ROLEBOOK_URL: url } };
}

it('walks a list under a path, though its links name the inner host', async () => {
  const { client, seen } = await behind([], { company: 'PROD' });
  const roleTemplates = times(90, (index) => ({ name: `Role ${index}` }));
  await client.importObjects({ formatVersion: 1, roleTemplates });

  const { items } = await client.roleTemplates();
  expect([items.length, seen.length]).toEqual([90, 3]);
  expect(items[0].roleTemplateLink).toContain(instance.url);
});

it.each([
  ['nginx', (etag) => `W/${etag}`],
  ['Apache', (etag) => etag.replace(/"$/, '-gzip"')],
])('keeps its ETags when answers are compressed as by %s', async (name, altered) => {
  const { client } = await behind([], {}, (outgoing) => (answer) => {
    const { 'content-length': length, etag, ...headers } = answer.headers;
    outgoing.writeHead(answer.statusCode, {
      ...headers,
      'content-encoding': 'gzip',
      ...(etag && { etag: altered(etag) }),
    });
    answer.pipe(createGzip()).pipe(outgoing);
  });
  const { roleTemplateId: id, etag: ifMatch } = await client.createRoleTemplate({ name });
  expect(await client.updateRoleTemplate(id, { type: 2 }, { ifMatch })).toMatchObject({ type: 2 });
  await expect(client.updateRoleTemplate(id, { type: 1 }, { ifMatch })).rejects.toMatchObject({ status: 412 });
});

describe('repeats a write under one key', () => {
  it.concurrent.each([
    ['a 408', [408]],
    ['a 429', [429, HTML, page('Slow down')]],
    ['an empty 502', [502]],
    ['a 503 that claims to be JSON', [503, JSON_TYPE, 'no healthy upstream']],
    ["a 504 in another product's JSON", [504, JSON_TYPE, '{"errorMessage":"Task timed out"}']],
    ['an answer that is cut short', [201, JSON_TYPE, '{"duty":{"dut']],
    ['a connection that was closed while idle', (incoming) => incoming.socket.destroy()],
  ])('after %s', async (name, answer) => {
    const { client, seen } = await behind([answer]);
    expect(await client.createDuty({ name })).toMatchObject({ name });
    expect(seen.map(({ key }) => key)).toEqual([expect.any(String), seen[0].key]);
  });
});

describe('Retry-After', () => {
  it.concurrent.each([
    ['seconds', () => '1'],
    ['a date', () => new Date(Date.now() + 2900).toUTCString()],
  ])('is waited for, as %s', async (_, value) => {
    const { client, seen } = await behind([(_, outgoing) => outgoing.writeHead(429, { 'Retry-After': value() }).end()]);
    await client.session();
    expect(seen[1].at - seen[0].at).toBeGreaterThanOrEqual(990);
  });

  it.concurrent('is reported at once if it is too far off', async () => {
    const { client, seen } = await behind([[503, { 'Retry-After': '3600' }]]);
    const failure = { retryAfterMs: 3_600_000, message: expect.stringContaining('3600 s') };
    await expect(client.session()).rejects.toMatchObject(failure);
    expect(seen).toHaveLength(1);
  });

  const fiveTimes = (code) => Array(5).fill([503, { ...JSON_TYPE, 'Retry-After': '0' }, refusal(new ApiError(code))]);

  it.concurrent('lets the command line outwait a server that is catching up, and say so', async () => {
    const { env } = await behind(fiveTimes('positionNotReached'));
    const waited = expect.stringMatching(/^rolebook: .*not yet caught up.* Waiting.*\n$/);
    expect(await runCli(['status'], env)).toMatchObject({ code: 0, stderr: waited });
  });

  it.concurrent('does not make it wait out a full disk, or go beyond its `retries`', async () => {
    const [full, counted] = [
      await behind(fiveTimes('diskFull')),
      await behind(fiveTimes('positionNotReached'), { retries: 1 }),
    ];
    await expect(counted.client.session()).rejects.toMatchObject({ errorMessageId: 900211 });
    await expect(full.client.session()).rejects.toMatchObject({ errorMessageId: 900202 });
    expect([full.seen.length, counted.seen.length]).toEqual([5, 2]);
  });
});

it.each([
  [[413, HTML, page('413 Request Entity Too Large')], /413 .*"413 Request Entity Too Large".*32 MiB/],
  [[403, JSON_TYPE, '{"message":"Missing API key"}'], /403 .*Missing API key/],
  [[404], /404 .*address and its path/],
  [[200, HTML, page('Sign in')], /200 .*"Sign in"/],
  [[202, HTML, page('Are you human?')], /202 .*"Are you human\?"/],
  [[500, {}, 'x'.repeat(100_000)], /500 /],
])('tells briefly what answered in place of Rolebook: %#', async (answer, message) => {
  const { client, seen } = await behind([answer]);
  const error = await client.deleteDuty(1).catch((error) => error);
  expect(error).toBeInstanceOf(RolebookError);
  expect(error).toMatchObject({ status: answer[0], body: undefined, message: expect.stringMatching(message) });
  expect([seen.length, error.message.length < 500]).toEqual([1, true]);
});

it("does not take another service's JSON for a login", async () => {
  const url = await listening(createServer((_, outgoing) => outgoing.writeHead(200, JSON_TYPE).end('{"ok":true}')));
  const client = new RolebookClient({ url, clientId: 'admin', clientSecret: ADMIN_SECRET });
  await expect(client.session()).rejects.toThrow('not as Rolebook would');
});

it('suspects a size limit when a large request is cut off', async () => {
  const { client } = await behind([(incoming) => incoming.socket.destroy()], { retries: 0 });
  const bundle = { formatVersion: 1, roleTemplates: [{ name: 'x'.repeat(2 ** 21) }] };
  await expect(client.importObjects(bundle)).rejects.toThrow('32 MiB');
});

it.each([301, 302, 303, 307, 308])('does not follow a %i elsewhere, and names where it leads', async (status) => {
  const elsewhere = await behind();
  const target = `${elsewhere.env.ROLEBOOK_URL}system/duties`;
  const { client } = await behind([[status, { Location: `${target}?ticket=hidden` }]]);
  await expect(client.createDuty({ name: 'Moved' })).rejects.toThrow(`redirects to ${target}. `);
  expect(elsewhere.seen).toEqual([]);
});

it.each([307, 308])('follows a %i on the same host with its body, though not in a circle', async (status) => {
  const moved = [status, { Location: '/rolebook/system/modules' }, 'Moved'];
  const { client } = await behind([moved, undefined, ...Array(50).fill(moved)]);
  expect(await client.createModule({ name: `After ${status}` })).toMatchObject({ name: `After ${status}` });
  await expect(client.modules()).rejects.toThrow('redirects to');
});

it('has the deployer wait as long as a gateway asks', async () => {
  const { seen, env } = await behind([[429, { 'Retry-After': '2' }]]);
  const source = instance.api.in('FROM');
  await source.createTemplate('Buyer');
  await source.commit();
  const commit = (await source.events()).at(-1);
  const login = { url: env.ROLEBOOK_URL, clientId: 'admin', clientSecret: ADMIN_SECRET };
  const route = { from: { ...login, company: 'FROM' }, to: { ...login, company: 'TO' } };

  await new Promoter(route, pino({ level: 'silent' }), new AbortController().signal).handle(commit, '0');
  expect(seen[1].at - seen[0].at).toBeGreaterThanOrEqual(1990);
  expect(await instance.api.in('TO').template(100000)).toMatchObject({ name: 'Buyer' });
});

it('gives a true count of the conflicts that the server has cut short', async () => {
  const conflicts = times(21, (index) => ({ errorMessageId: 900095, message: `Conflict ${index}` }));
  const report = { changes: [], conflicts, overridden: [], kept: [], unmanaged: [] };
  const { env } = await behind([[200, JSON_TYPE, JSON.stringify({ import: report })]]);
  const { code, stdout } = await runCli(['import', fileWith('{}'), '--dry-run'], env);
  expect([code, stdout.trim().split('\n').length, stdout]).toEqual([
    1,
    22,
    expect.stringMatching(/Conflict 20\n.* more than 20 conflicts\.\n$/),
  ]);
});

it('shortens a very long message, and keeps it whole for --json', async () => {
  const causes = times(20, (index) => new ApiError('required', [`field${index}`]));
  const body = { ...JSON.parse(refusal(new ApiError('required', ['name'], causes))), message: 'Long '.repeat(9000) };
  const { env } = await behind(Array(3).fill([400, JSON_TYPE, JSON.stringify(body)]));
  const { code, stdout, stderr } = await runCli(['status', '--json'], env);

  expect([code, stderr.split('\n').length < 30, stderr.length < 4000]).toEqual([1, true, true]);
  expect(stderr).toMatch(/\(error \d+\)\n.*field0.*field19/s);
  expect(JSON.parse(stdout).error).toEqual(body);
});
