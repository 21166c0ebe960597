import { assign, can, createUser, GRANTS, question, USERS } from '../support/access.js';
import { MIB } from '../support/exchange.js';
import { queryOf } from '../support/replies.js';
import { IMPORTS } from '../support/server.js';
import { times } from '../support/times.js';
import { FIRST_USER, signIn } from './every-route.js';
import { FULL_HEAP_MB, SEARCH_TOO_SLOW, useSmallHeap } from './small-heap.js';
import { fill } from './worst-people.js';

// Always at full size: a fast machine might count a quarter of them in time.
describe(`a user with 20 million grants, under a heap of ${FULL_HEAP_MB} MB`, () => {
  const { server, ask } = useSmallHeap(1, FULL_HEAP_MB);

  beforeAll(async () => {
    const duties = times(1000, (duty) => ({
      name: `Duty ${duty}`,
      permissions: times(200, (index) => `file:read:${duty}.${index}`),
    }));
    const roleTemplates = times(100, (index) => ({ name: `Role ${index}`, duties: duties.map(({ name }) => name) }));
    await server.api.ok('POST', IMPORTS, { bundle: { formatVersion: 2, duties, roleTemplates } });
    const userId = await createUser(server.api, 'ann');
    await Promise.all(times(100, (index) => assign(server.api, userId, 100000 + index)));
  }, 120_000);

  it('is allowed and denied rightly', async () => {
    expect(await can(server.api, 'ann', 'file:read:999.199')).toBe(true);
    expect(await can(server.api, 'ann', 'file:read:999.200')).toBe(false);
  });

  it('has a count of them stopped, and finds them by permission', async () => {
    await ask(
      SEARCH_TOO_SLOW,
      server.api,
      'GET',
      GRANTS + queryOf({ $inlinecount: 'allpages', $orderby: 'Permission desc' }),
    );
    expect(await server.api.all(GRANTS + queryOf({ $filter: "Permission eq 'file:read:5.5'" }))).toHaveLength(100);
  }, 60_000);

  it('has a spreadsheet of them all stopped, and gets one of a permission', async () => {
    const csv = (expected: number, query = {}) =>
      ask(expected, server.api, 'GET', GRANTS + queryOf({ $format: 'csv', ...query }));
    await csv(SEARCH_TOO_SLOW);
    expect((await csv(200, { $filter: "Permission eq 'file:read:5.5'" })).text.match(/file:read:5\.5/g)).toHaveLength(
      100,
    );
  }, 60_000);

  it('has a page in the console, where their roles can be ended', async () => {
    const { text } = await ask(200, server.api, 'GET', `${USERS}/${FIRST_USER}?$format=html`);
    expect(text).toContain('Role 99');
  }, 60_000);

  it('pages through the resources that a search finds', async () => {
    const { page, results } = await server.api
      .in('DEV')
      .ok('POST', '/access/v1/search/resource', question('ann', 'file:read'));
    expect([page.total, results.length]).toEqual([200_000, 10_000]);
  }, 60_000);

  it('has the impact of a change to every duty, and the violations of a conflict with each', async () => {
    const names = times(1000, (duty) => `Duty ${duty}`);
    const emptied = names.map((name) => ({ name, permissions: [] }));
    const preview = async (bundle) => {
      const body = JSON.stringify({ bundle: { formatVersion: 2, ...bundle }, dryRun: true });
      return (await server.api.ok('POST', IMPORTS, body)).import;
    };
    expect((await preview({ duties: emptied, roleTemplates: [] })).impact.users).toMatchObject([
      { lostPermissionCount: 200_000 },
    ]);

    const rival = {
      duties: [{ name: 'Rival', conflictsWith: names }],
      roleTemplates: [{ name: 'Role 0', duties: ['Rival'] }],
    };
    expect((await preview(rival)).impact.newViolations).toBe(99_000);
  }, 120_000);

  it('still has what waits on the start page where the violations are too many to count', async () => {
    const api = server.emptyCompany();
    const [first, second] = ['A', 'B'].map((side) => times(500, (index) => `${side} ${index}`));
    const duties = [
      ...first.map((name) => ({ name, permissions: [], conflictsWith: second })),
      ...second.map((name) => ({ name, permissions: [] })),
    ];
    const roleTemplates = [
      { name: 'A', duties: first },
      { name: 'B', duties: second },
    ];
    const rows = times(80, (index): [string, string] => [`user${index >> 1}`, index % 2 ? 'A' : 'B']);
    await fill(api, { duties, roleTemplates, rows });
    await api.createTemplate('Uncommitted');
    const { text } = await ask(200, api, 'GET', '/console/start', undefined, (await signIn(api)).headers);
    expect(text).toContain('1 change to review');
  }, 300_000);

  it('is asked about in the costliest bodies', async () => {
    const json = { 'content-type': 'application/json' };
    const long = question('\u0301\u0316'.repeat(MIB / 16), `file:read:${'x'.repeat(MIB / 2)}`);
    const costliest: [number, object][] = [
      [200, long],
      [200, {}],
      [SEARCH_TOO_SLOW, question('ann', 'file:write')],
    ];
    for (const [expected, top] of costliest) {
      const body = JSON.stringify({ ...top, context: { explain: true }, evaluations: times(10_000, () => ({})) });
      const { status, text } = await ask(expected, server.api.in('DEV'), 'POST', '/access/v1/evaluations', body, json);
      if (status !== 200) expect(text).toContain('Ask for fewer evaluations at once');
    }
    await ask(400, server.api, 'GET', USERS + queryOf({ search: 'a '.repeat(10_000) }));
  }, 120_000);
});
