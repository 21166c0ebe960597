import { DatabaseSync } from '@photostructure/sqlite';
import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describeOnEachLog } from '../support/each-log.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { temporaryFolder } from '../support/processes.js';
import { readModelFile } from '../support/read-model-file.js';
import { TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';

const fifty = (send) => Promise.all(times(50, (index) => send(index)));
const tally = (replies) =>
  replies.reduce(
    (counts, { errorId, status }) => ({ ...counts, [errorId ?? status]: (counts[errorId ?? status] ?? 0) + 1 }),
    {},
  );

describeOnEachLog('two instances', (log) => {
  let instances;
  const both = (company) => instances.map(({ api }) => api.in(company));

  beforeAll(async () => {
    const shared = log.name === 'EventStoreDB' ? {} : { ROLEBOOK_DATA_DIR: temporaryFolder() };
    const env = { ...log.env, ...shared, ROLEBOOK_COMPANIES: 'A,B,C,D,E' };
    instances = await Promise.all([startInstance(env), startInstance(env)]);
  });
  afterAll(() => Promise.all(instances.map((instance) => instance.kill())));

  it('give one name to one of 50 creates, and to one of 50 renames', async () => {
    const apis = both('A');
    expect(tally(await fifty((index) => apis[index % 2].post(TEMPLATES, { name: 'Buyer' })))).toEqual({
      201: 1,
      109048: 49,
    });

    const ids = await fifty((index) => apis[index % 2].createTemplate(`Role ${index}`));
    expect(new Set(ids).size).toBe(50);
    expect(
      tally(await fifty((index) => apis[index % 2].put(`${TEMPLATES}/${ids[index]}`, { name: 'Seller' }))),
    ).toEqual({ 200: 1, 109048: 49 });
  });

  it("show each other's writes by position, and before they would answer 404", async () => {
    const [one, other] = both('B');
    for (let round = 0; round < 20; round++) {
      const id = await one.createTemplate(`Role ${round}`);
      expect((await other.get(`${TEMPLATES}/${id}`)).status).toBe(200);
      const { position } = await one.put(`${TEMPLATES}/${id}`, { type: 2 });
      const reply = await other.get(`${TEMPLATES}/${id}`, { 'rolebook-min-position': String(position) });
      expect(reply).toMatchObject({ position, body: { roleTemplate: { type: 2 } } });
    }
  });

  it('share idempotency keys', async () => {
    const apis = both('C');
    const replies = await fifty((index) =>
      apis[index % 2].post(TEMPLATES, { name: 'Buyer' }, { 'idempotency-key': 'k' }),
    );
    expect(tally(replies)).toEqual({ 201: 50 });
    expect(await apis[0].events()).toHaveLength(1);
  });

  it('both make progress under steady load', async () => {
    const done = [0, 0];
    // Neither eases off before the other has got its share through.
    const work = async (side, worker) => {
      for (let round = 0; Math.min(...done) < 200 && round < 5000; round++, done[side]++) {
        await both('D')[side].createTemplate(`Role ${side}.${worker}.${round}`);
      }
    };
    await Promise.all(times(16, (worker) => work(worker % 2, worker)));
    expect(Math.max(...done)).toBeLessThan(8 * 5000);
  });

  it('keep every acknowledged write through kill -9, and through the loss of the read model', async () => {
    const [api] = both('E');
    const acknowledged = [];
    const writing = Promise.allSettled(
      Array.from({ length: 8 }, async (_, worker) => {
        for (let round = 0; round < 5000; round++)
          acknowledged.push(await api.createTemplate(`Role ${worker}.${round}`));
      }),
    );
    await eventually(() => expect(acknowledged.length).toBeGreaterThan(100));
    await Promise.all([...instances.map((instance) => instance.kill()), writing]);

    const readModel = join(instances[0].dataDir, 'read-model');
    const losses = [
      () => undefined,
      () => rmSync(readModel, { recursive: true }),
      () => readdirSync(readModel).forEach((file) => writeFileSync(join(readModel, file), 'damaged'.repeat(1000))),
    ];
    for (const lose of losses) {
      lose();
      await instances[0].start();
      const stored = await instances[0].api.in('E').all(TEMPLATES);
      expect(stored.map(({ roleTemplateId }) => roleTemplateId)).toEqual(expect.arrayContaining(acknowledged));
      await instances[0].kill();
    }
  });
});

it('goes on reading while a paused process holds the data folder, and writes once it is gone', async () => {
  const instance = await startInstance();
  const id = await instance.api.createTemplate('Buyer');
  const locks = [join(instance.dataDir, 'events.sqlite'), readModelFile(instance.dataDir, 'DEV')].map(
    (file) => new DatabaseSync(file),
  );
  for (const lock of locks) lock.exec('PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE');

  const waiting = instance.api.post(TEMPLATES, { name: 'Seller' });
  expect((await instance.api.template(id)).name).toBe('Buyer');
  expect((await instance.api.get(`${TEMPLATES}/${id + 1}`)).status).toBe(404);
  for (const lock of locks) lock.close();
  expect((await waiting).status).toBe(201);
});

it('finishes a request that is under way at SIGTERM', async () => {
  const instance = await startInstance();
  const body = JSON.stringify({ name: 'Buyer' });
  const headers = {
    authorization: `Bearer ${instance.api.token}`,
    'content-length': body.length,
    expect: '100-continue',
  };
  const slow = request(instance.url + TEMPLATES, { method: 'POST', headers });
  await once(slow, 'continue');

  const exited = instance.stop();
  await eventually(() => expect(instance.api.ok('GET', '/health/ready')).rejects.toThrow());
  const [response] = await once(slow.end(body), 'response');
  expect([response.resume().statusCode, await exited]).toEqual([201, 0]);
  expect(await (await instance.start()).api.all(TEMPLATES)).toMatchObject([{ name: 'Buyer' }]);
});
