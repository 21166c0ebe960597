import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';
import { follow } from './reader.js';

async function create(api, ...names: string[]) {
  for (const name of names) await api.createTemplate(name);
}

/** What a reader gets that comes back with only this id, up to the template of that name. */
async function resumed(api, lastEventId: string, upTo: string) {
  const feed = await follow(api, { 'last-event-id': lastEventId });
  feed.listen();
  await eventually(() => expect(feed.frames().at(-1)?.event.data.name).toBe(upTo));
  feed.response.destroy();
  return { ids: feed.frames().map(({ id }) => id), names: feed.frames().map(({ event }) => event.data.name) };
}

it('skips no event of a restored backup, for a reader that has only Last-Event-ID', async () => {
  const original = await startInstance();
  const backup = temporaryFolder();
  await create(original.api, 'Kept');
  expect((await runCli(['backup', backup], original.env)).code).toBe(0);
  for (const company of ['DEV', 'PROD']) await create(original.api.in(company), 'Lost', 'Lost too');
  const [dev, prod] = [
    await resumed(original.api, '0', 'Lost too'),
    await resumed(original.api.in('PROD'), '0', 'Lost too'),
  ];
  expect([...dev.ids, ...prod.ids].map(Number)).toEqual([1, 2, 3, 1, 2]);
  await original.kill();

  const { api } = await startInstance({ ROLEBOOK_DATA_DIR: backup });
  expect((await resumed(api, dev.ids[2], 'Kept')).names).toEqual(['Kept']);
  for (const company of ['DEV', 'PROD']) await create(api.in(company), 'A', 'B', 'C');

  const again = await resumed(api, dev.ids[2], 'C');
  expect(again.names).toEqual(['Kept', 'A', 'B', 'C']);
  expect((await resumed(api, dev.ids[0], 'C')).names).toEqual(['A', 'B', 'C']);
  expect((await resumed(api, again.ids[2], 'C')).names).toEqual(['C']);

  // The backup had nothing of this company, so its first event tells nothing of a restore.
  const anew = await resumed(api.in('PROD'), prod.ids[1], 'C');
  expect(anew.names).toEqual(['A', 'B', 'C']);
  expect((await resumed(api.in('PROD'), anew.ids[1], 'C')).names).toEqual(['C']);
});

it('skips no event when EventStoreDB is restored under the service, time and again', async () => {
  const standIn = await startStandIn();
  const instance = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
  const { api } = instance;
  try {
    await create(api, 'A', 'B');
    let last = (await resumed(api, '0', 'B')).ids[1];
    for (const kept of [0, 1]) {
      standIn.truncate('rolebook-DEV', kept);
      await eventually(async () => expect(await api.all(TEMPLATES)).toHaveLength(kept));
      const names = ['A', 'B', 'C', 'D'].map((name) => `${name} after ${kept}`);
      await create(api, ...names);

      const got = await resumed(api, last, names[3]);
      expect(got.names.slice(kept)).toEqual(names);
      last = got.ids.at(-1)!;
    }
  } finally {
    await instance.kill();
    await standIn.stop();
  }
});

it('skips no event of a log that was replaced by an empty one', async () => {
  const instance = await startInstance();
  await create(instance.api, 'Lost', 'Lost too');
  await instance.stop();
  for (const suffix of ['', '-wal', '-shm']) rmSync(join(instance.dataDir, `events.sqlite${suffix}`), { force: true });

  await create((await instance.start()).api, 'A', 'B', 'C');
  expect((await resumed(instance.api, '2', 'C')).names).toEqual(['A', 'B', 'C']);
});
