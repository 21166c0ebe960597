import { randomUUID } from 'node:crypto';
import { get } from 'node:http';
import { eventually } from '../support/eventually.js';
import { startInstance, type Instance } from '../support/instance.js';
import { residentBytes } from '../support/metric.js';
import { times } from '../support/times.js';
import { folderWithEvents } from '../support/written-log.js';
import { follow } from './reader.js';

const EVENTS = 400;
const EVENT_BYTES = 500_000;

/** 200 MB in all. The size is in a field that the read model passes over, so that only the feed has to carry it. */
function folderWithLargeEvents() {
  const filler = 'x'.repeat(EVENT_BYTES);
  const events = times(EVENTS, (index) => {
    const module = { moduleId: 100_000 + index, name: `M${index}`, description: null, key: randomUUID() };
    return { type: 'ModuleCreated', data: { ...module, scope: 'LOCAL', reason: 'edit', filler } };
  });
  return folderWithEvents({ DEV: events });
}

describe('a feed of large events, under a heap of 128 MB', () => {
  let instance: Instance;

  beforeAll(async () => {
    const env = { ROLEBOOK_DATA_DIR: await folderWithLargeEvents() };
    await (await startInstance(env)).stop();
    instance = await startInstance({ ...env, NODE_OPTIONS: '--max-old-space-size=128' });
  }, 120_000);

  it('gives a page that is larger than the heap, whole', async () => {
    const { events } = await instance.api.ok('GET', '/system/events?$top=$max');
    expect(events.map(({ data }) => data.filler.length)).toEqual(Array(EVENTS).fill(EVENT_BYTES));
  });

  it('cuts off readers that take nothing, rather than keep their slices or let them stop another', async () => {
    const { api } = instance;
    const before = await residentBytes(api);
    const headers = { authorization: `Bearer ${api.token}` };
    const stalled = ['text/event-stream', 'application/json'].flatMap((accept) =>
      times(100, () =>
        get(`${api.url}/system/events?$top=$max`, { headers: { ...headers, accept }, agent: false }, (response) =>
          response.on('error', () => undefined),
        ).on('error', () => undefined),
      ),
    );
    await eventually(() => expect(stalled.filter(({ res }: never) => res)).toHaveLength(200), 60_000);

    const reader = await follow(api, { 'last-event-id': `${EVENTS - 30}` });
    reader.listen();
    await eventually(() => expect(reader.frames()).toHaveLength(30), 90_000);
    expect((await residentBytes(api)) - before).toBeLessThan(300e6);

    expect(await instance.stop()).toBe(0);
    for (const request of stalled) request.destroy();
  }, 170_000);
});
