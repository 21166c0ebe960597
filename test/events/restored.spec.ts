import { startStandIn } from '../support/eventstore/stand-in.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { copyOfFolder, runCli, temporaryFolder } from '../support/processes.js';
import { expectRefusal } from '../support/replies.js';
import { follow } from './reader.js';

const FEED = '/system/events';

async function create(api, ...names: string[]) {
  for (const name of names) await api.createTemplate(name);
}

const cursorOf = ({ sequence, id }) => `${sequence}:${id}`;
const expectGone = (reply) => expectRefusal(reply, 410, 900530, 'read again from the first');
const resume = (api, id: string) => api.get(FEED, { accept: 'text/event-stream', 'last-event-id': id });

/** What a live reader gets that comes back with only this id, up to the template of that name. */
async function resumed(api, lastEventId: string, upTo: string) {
  const feed = await follow(api, { 'last-event-id': lastEventId });
  feed.listen();
  await eventually(() => expect(feed.frames().at(-1)?.event.data.name).toBe(upTo));
  feed.response.destroy();
  return feed.frames().map(({ event }) => event.data.name ?? event.type);
}

it('tells a reader that its event is gone, after a restore that nothing else could notice', async () => {
  const original = await startInstance();
  await create(original.api, 'Kept');
  await original.stop();
  const snapshot = copyOfFolder(original.dataDir);
  await create((await original.start()).api, 'Lost');
  const cursor = (await original.api.get(FEED)).headers.get('rolebook-cursor');
  const [kept, lost] = await original.api.events();
  await original.kill();

  const restored = await startInstance({ ROLEBOOK_DATA_DIR: snapshot });
  const { api } = restored;
  for (const query of [`cursor=${cursor}`, 'after=2', 'after=2&$format=csv', `after=2&logid=${lost.logid}`]) {
    expectGone(await api.get(`${FEED}?${query}`));
  }

  await create(api, 'In its place', 'Later');
  expect((await api.events())[1].logid).toBe(lost.logid);
  expectGone(await api.get(`${FEED}?cursor=${cursor}`));
  expectGone(await resume(api, cursor));
  await expect(restored.client('DEV').events(lost)).rejects.toMatchObject({ status: 410 });
  expect(await restored.client('DEV').events(kept)).toHaveLength(2);
  await restored.kill();
});

it('goes on after an event that a backup has, and refuses every kind of cursor to one that it lacks', async () => {
  const original = await startInstance();
  const backup = temporaryFolder();
  await create(original.api, 'Kept');
  expect((await runCli(['backup', backup], original.env)).code).toBe(0);
  for (const company of ['DEV', 'PROD']) await create(original.api.in(company), 'Lost', 'Lost too');
  const [dev, prod] = [await original.api.events(), await original.api.in('PROD').events()];
  await original.kill();

  const restored = await startInstance({ ROLEBOOK_DATA_DIR: backup });
  // The backup had nothing of PROD, so none of its events is from before the restore.
  for (const [api, lost] of [
    [restored.api.in('DEV'), dev[2]],
    [restored.api.in('PROD'), prod[1]],
  ]) {
    await create(api, 'A', 'B');
    for (const id of [cursorOf(lost), lost.sequence, `${lost.sequence}:${lost.logid}`])
      expectGone(await resume(api, id));
    expectGone(await api.get(`${FEED}?after=${lost.sequence}&logid=${lost.logid}`));
  }
  for (const id of [cursorOf(dev[0]), dev[0].sequence]) {
    expect(await resumed(restored.api, id, 'B')).toEqual(['LogRestored', 'A', 'B']);
  }
  await restored.kill();
});

it('ends a live stream when EventStoreDB is restored under the service, time and again', async () => {
  const standIn = await startStandIn();
  const instance = await startInstance({ ROLEBOOK_EVENTSTORE_URL: standIn.url });
  const { api } = instance;
  try {
    await create(api, 'A', 'B');
    for (const kept of [0, 1]) {
      const last = cursorOf((await api.events()).at(-1));
      const feed = await follow(api, { 'last-event-id': last });
      feed.listen();
      standIn.truncate('rolebook-DEV', kept);
      await feed.closed;
      await eventually(async () => expect((await resume(api, last)).errorId).toBe(900521));

      expect((await runCli(['confirm-restore'], instance.env)).code).toBe(0);
      await instance.untilReady();
      const names = ['A', 'B', 'C'].map((name) => `${name} after ${kept}`);
      await create(api, ...names);
      expectGone(await resume(api, last));
      expect((await resumed(api, '0', names[2])).slice(kept)).toEqual(['LogRestored', ...names]);
    }
  } finally {
    await instance.kill();
    await standIn.stop();
  }
});
