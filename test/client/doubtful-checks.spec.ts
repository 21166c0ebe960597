import { createServer } from 'node:http';
import { RolebookClient, RolebookError } from '#client';
import { assign, createRole, createUser, question } from '../support/access.js';
import { handBack, listening, passOn } from '../support/gateways.js';
import { ADMIN_SECRET } from '../support/instance.js';
import { runCli } from '../support/processes.js';
import { useServer } from '../support/server.js';

const server = useServer();
const ASKED = question('ann', 'order:approve');
const JSON_TYPE = { 'Content-Type': 'application/json' };

/** The gateway gives these to the first requests after the login, and passes on the rest. */
let answers, seen, url, client, roleId, userId;

beforeAll(async () => {
  ({ roleId } = await createRole(server.api, 'Buyer', ['order:approve']));
  userId = await createUser(server.api, 'ann');
  const gateway = createServer((incoming, outgoing) => {
    const isLogin = incoming.url.startsWith('/oauth2');
    if (!isLogin) seen.push(incoming.headers);
    if (isLogin || answers.length === 0)
      return passOn(server.instance.url + incoming.url, incoming, handBack(outgoing));
    const [status, headers, body] = answers.shift();
    incoming.resume().on('end', () => outgoing.writeHead(status, headers).end(body));
  });
  url = await listening(gateway);
});
beforeEach(() => {
  [answers, seen] = [[], []];
  client = new RolebookClient({ url, clientId: 'admin', clientSecret: ADMIN_SECRET, company: 'DEV', retries: 1 });
});

const json = (body, position = 1000) => [200, { ...JSON_TYPE, 'Rolebook-Position': position }, JSON.stringify(body)];
const decisions = (...all) => json({ evaluations: all.map((decision) => ({ decision })) });

it.each([
  ['a sign-in page', [200, { 'Content-Type': 'text/html', 'Rolebook-Position': 1000 }, '<title>Sign in</title>']],
  ['an empty 202', [202, { 'Rolebook-Position': 1000 }]],
  ['a redirect', [302, { Location: '/access/v1/evaluation' }]],
  ['another JSON', json({ ok: true })],
  ['a bare true', json(true)],
  ['a decision that is a text', json({ decision: 'false' })],
  ['a permit without a position', [200, JSON_TYPE, '{"decision":true}']],
  ['a permit with a failing status', [500, ...json({ decision: true }).slice(1)]],
])('throws on %s', async (_, answer) => {
  answers.push(answer);
  await expect(client.can('ann', 'order:approve')).rejects.toThrow(RolebookError);
});

it.each([
  ['too few', decisions(true), undefined],
  ['too many', decisions(true, true, true), undefined],
  ['one for all', json({ decision: true }), undefined],
  ['one that is missing', json({ evaluations: [{ decision: true }, null] }), undefined],
  ['too few, without the denial that would explain it', decisions(true), 'deny_on_first_deny'],
  ['a permit after the denial that ends it', decisions(false, true), 'deny_on_first_deny'],
])('throws on a batch with %s', async (_, answer, evaluations_semantic) => {
  answers.push(answer);
  const evaluating = client.evaluateMany({ evaluations: [ASKED, ASKED], options: { evaluations_semantic } });
  await expect(evaluating).rejects.toThrow('not as Rolebook would');
});

it('throws on a search without results, or whose pages go round', async () => {
  const page = json({ page: { next_token: 'again' }, results: [{ name: 'approve' }] });
  answers.push(json({ ok: true }), page, page);
  await expect(client.searchActions(ASKED)).rejects.toThrow('not as Rolebook would');
  await expect(client.searchActions(ASKED)).rejects.toThrow('not as Rolebook would');
});

it("does not take a gateway's answer for a revocation, nor an earlier permit for a later one", async () => {
  const { userAssignmentId } = await assign(server.api, userId, roleId);
  const { position } = await client.assignments();
  answers.push(json({ ok: true }));
  await expect(client.endAssignment(roleId, userAssignmentId)).rejects.toThrow('not as Rolebook would');

  await client.endAssignment(roleId, userAssignmentId);
  answers.push(json({ decision: true }, position));
  await expect(client.can('ann', 'order:approve')).rejects.toThrow('may have missed a revocation');
  expect(seen.at(-1)['rolebook-min-position']).toBe(String(position + 1));
});

it('repeats a check after a passing failure, with no idempotency key', async () => {
  answers.push([502, {}, 'Bad gateway']);
  expect(await client.can('bob', 'order:approve')).toBe(false);
  expect(seen.map((headers) => headers['idempotency-key'])).toEqual([undefined, undefined]);
});

it('exits with 1, neither allowed nor denied', async () => {
  answers.push([200, { 'Content-Type': 'text/html' }, '<title>Sign in</title>']);
  const run = await runCli(['can', 'ann', 'order:approve'], { ...server.instance.clientEnv, ROLEBOOK_URL: url });
  expect(run).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining('"Sign in"') });
});
