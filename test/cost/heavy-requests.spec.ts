import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { CAN_SEE_OPEN_FILES, openFilesOf } from '../support/open-files.js';
import { runCli } from '../support/processes.js';
import { expectRefusal, positionOf, queryOf } from '../support/replies.js';
import { IMPORTS, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { watching } from '../support/watching.js';
import { useSmallHeap } from './small-heap.js';

const bundleOf = (count: number, fields: object = {}) => ({
  bundle: { formatVersion: 1, roleTemplates: times(count, (index) => ({ name: `Role ${index}`, ...fields })) },
});

describe('a heavy request', () => {
  const { server } = useSmallHeap(4);

  it('is refused with each cause once, when 10,000 templates name 20 undeclared duties', async () => {
    const duties = times(20, (index) => `Duty ${index}`);
    const reply = await server.api.post(IMPORTS, bundleOf(10_000, { duties }));

    expectRefusal(reply, 409, 900143);
    expect(reply.body.innerErrors.map(({ parameters }) => parameters[1].value)).toEqual(duties);
    expect(await positionOf(server.api)).toBe(0);
  });

  it('lists twenty faults, and says that there are more', async () => {
    const body = bundleOf(1, { duties: times(50, (index) => `Duty ${index}`) });
    const { innerErrors } = (await server.api.post(IMPORTS, body)).body;
    const { conflicts } = (await server.api.post(IMPORTS, { ...body, dryRun: true })).body.import;

    for (const list of [innerErrors, conflicts]) {
      expect(list).toHaveLength(21);
      expect(list[20].message).toMatch(/^At least 30 more are not listed/);
    }
  });

  it('stops collecting faults at a thousand, and says so in its count', async () => {
    const roleTemplates = times(3, (nth) => ({
      name: `Role ${nth}`,
      duties: times(900, (index) => `${nth} ${index}`),
    }));
    expectRefusal(
      await server.api.post(IMPORTS, { bundle: { formatVersion: 1, roleTemplates } }),
      409,
      900143,
      '1000+',
    );
  });

  it('gets the right answer to a filter of 2,000 patterns', async () => {
    const api = server.emptyCompany();
    await api.ok('POST', IMPORTS, bundleOf(1000));
    await api.createTemplate('X');

    const $filter = `Name eq '${'?,'.repeat(1994)}?'`;
    expect((await api.ok('GET', TEMPLATES + queryOf({ $filter }))).roleTemplates).toMatchObject([{ name: 'X' }]);
  });

  it('is answered like any other: headers, format, idempotency and metrics', async () => {
    const api = server.emptyCompany();
    const headers = { 'idempotency-key': 'once', 'x-request-id': 'large-1' };
    const create = (padding: number) => api.post(`${TEMPLATES}?$format=xml`, '{"name":"Å"}'.padEnd(padding), headers);
    const [large, small] = [await create(100_000), await create(0)];

    const stable = (reply) => [reply.status, reply.text, [...reply.headers].filter(([name]) => name !== 'date')];
    expect(stable(large)).toEqual(stable(small));
    expect([large.status, large.position]).toEqual([201, 1]);
    expect((await api.get('/metrics')).text).toContain(`append_duration_seconds_count{company="${api.company}"} 1`);
  });

  it.each([`${TEMPLATES}/../duties`, `${TEMPLATES}/%2E%2e/duties`, `${TEMPLATES}?$lang=eng#&$db=PROD`])(
    'cannot turn into another on its way: %s',
    async (path) => {
      const { hostname, port } = new URL(server.api.url);
      const sent = request({
        hostname,
        port,
        path,
        method: 'POST',
        headers: { authorization: `Bearer ${server.api.token}` },
      });
      const [response] = await once(sent.end('{"name":"A"}'.padEnd(40_000)), 'response');
      expect([response.resume().statusCode, await positionOf(server.api)]).toEqual([400, 0]);
    },
  );

  it('lets small writes wait their turn, and loses none', async () => {
    const api = server.emptyCompany();
    let isImported = false;
    const importing = api.ok('POST', IMPORTS, bundleOf(3000)).finally(() => (isImported = true));
    const ids = [];
    while (!isImported) ids.push(await api.createTemplate(`Meanwhile ${ids.length}`));
    await importing;

    const { paging } = await api.ok('GET', `${TEMPLATES}?$inlinecount=allpages`);
    expect([paging.size, new Set(ids).size]).toEqual([3000 + ids.length, ids.length]);
  });
});

it('shows nobody half of a large import, or of a rebuild, and keeps a thread ready for heavy reads', async () => {
  const instance = await startInstance();
  await instance.api.createTemplate('The first');

  const imported = await watching(instance.api, () => instance.api.ok('POST', IMPORTS, bundleOf(5000)));
  const whole = `${await positionOf(instance.api)}`;
  expect(imported.seen.filter((state) => state !== whole)).toEqual(['1']);

  const rebuilt = await watching(instance.api, async () =>
    expect((await runCli(['rebuild'], instance.env)).code).toBe(0),
  );
  expect(rebuilt.seen).toEqual([whole]);

  expect(await instance.stop()).toBe(0);
  rmSync(join(instance.dataDir, 'read-model'), { recursive: true });
  const { api } = await instance.launch();
  const built = await watching(api, () => eventually(() => api.ok('GET', TEMPLATES), 60_000));
  expect(built.seen.filter((state) => state !== whole)).toEqual(['503 900094']);

  // The main thread has the log open, and so has the one that rebuilt. No read has needed the third.
  const threads = () => openFilesOf(instance.process).filter((path) => path.endsWith('events.sqlite-wal')).length;
  if (CAN_SEE_OPEN_FILES) await eventually(() => expect(threads()).toBe(3), 30_000);
}, 120_000);
