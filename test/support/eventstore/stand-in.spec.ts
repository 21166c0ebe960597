import {
  type AppendExpectedRevision,
  type EventData,
  EventStoreDBClient,
  jsonEvent,
  type ReadRevision,
  type ReadStreamOptions,
} from '@eventstore/db-client';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../eventually.js';
import { type StandIn, startStandIn } from './stand-in.js';

const credentials = { username: 'admin', password: 'unused' };
const MAX_APPEND_BYTES = 100_000;

let standIn: StandIn;
let client: EventStoreDBClient;

beforeEach(async () => {
  standIn = await startStandIn({ maxAppendBytes: MAX_APPEND_BYTES });
  client = EventStoreDBClient.connectionString(standIn.url);
});

afterEach(async () => {
  await client.dispose();
  await standIn.stop();
});

const counted = (count: number) => Array.from({ length: count }, (_, n) => jsonEvent({ type: 'Counted', data: { n } }));

const append = (events: EventData[], expectedRevision: AppendExpectedRevision = 'any', deadline?: number) =>
  client.appendToStream('numbers', events, { credentials, expectedRevision, deadline });

async function read(options: ReadStreamOptions = {}): Promise<number[]> {
  const revisions = [];
  for await (const { event } of client.readStream('numbers', { credentials, ...options })) {
    revisions.push(Number(event!.revision));
  }
  return revisions;
}

async function subscribe(fromRevision: ReadRevision) {
  const subscription = client.subscribeToStream('numbers', { credentials, fromRevision });
  const revisions: number[] = [];
  subscription.on('data', ({ event }) => revisions.push(Number(event!.revision)));
  await once(subscription, 'confirmation');

  async function revisionsUpTo(last: number): Promise<number[]> {
    while (!revisions.includes(last)) await once(subscription, 'data');
    return revisions;
  }
  return { subscription, revisionsUpTo };
}

describe('appending', () => {
  it('keeps an event whole', async () => {
    const event = jsonEvent({ type: 'Named', data: { name: 'Lønn' }, metadata: { by: 7 } });
    await append([event], 'no_stream');

    const kept = { id: event.id, type: 'Named', data: { name: 'Lønn' }, metadata: { by: 7 } };
    expect(standIn.streamNames()).toEqual(['numbers']);
    expect(standIn.events('numbers')).toEqual([{ ...kept, revision: 0 }]);
    const [resolved] = await once(client.readStream('numbers', { credentials }), 'data');
    expect(resolved.event).toMatchObject({ ...kept, streamId: 'numbers', revision: 0n });
    expect(Math.abs(Date.now() - resolved.event.created.getTime())).toBeLessThan(60_000);
  });

  it('refuses a wrong expected revision and names the actual one', async () => {
    await expect(append(counted(1), 0n)).rejects.toMatchObject({ actualVersion: 'no_stream' });
    await append(counted(2), 'no_stream');
    for (const expected of ['no_stream', 0n, 2n] as const) {
      await expect(append(counted(1), expected)).rejects.toMatchObject({ actualVersion: 1n });
    }
    expect(await append(counted(1), 1n)).toMatchObject({ nextExpectedRevision: 2n });
  });

  it('accepts a repeat or its prefix without writing, and answers with the last match', async () => {
    const batch = counted(3);
    await append(batch, 'no_stream');
    await append(counted(1), 2n);

    expect(await append(batch, 'no_stream')).toMatchObject({ nextExpectedRevision: 2n });
    expect(await append(batch.slice(0, 2), 'no_stream')).toMatchObject({ nextExpectedRevision: 1n });
    await expect(append([...batch, ...counted(1)], 'no_stream')).rejects.toMatchObject({ actualVersion: 3n });
    expect(standIn.events('numbers')).toHaveLength(4);
  });

  it('writes a repeat again when it states no revision', async () => {
    const batch = counted(1);
    await append(batch);
    await append(batch);
    expect(await read()).toEqual([0, 1]);
  });

  it('refuses the whole of an append that is too large or has a bad id', async () => {
    const large = jsonEvent({ type: 'Large', data: { text: 'x'.repeat(MAX_APPEND_BYTES) } });
    await expect(append([...counted(1), large])).rejects.toMatchObject({ maxAppendSize: MAX_APPEND_BYTES });
    await expect(append([...counted(1), jsonEvent({ id: '7', type: 'Odd', data: {} })])).rejects.toThrow('UUID');
    expect(standIn.streamNames()).toEqual([]);
  });
});

describe('reading', () => {
  it.each<[ReadStreamOptions, number[]]>([
    [{}, [0, 1, 2, 3]],
    [{ fromRevision: 1n, maxCount: 2 }, [1, 2]],
    [{ fromRevision: 9n }, []],
    [{ fromRevision: 'end' }, []],
    [{ direction: 'backwards', fromRevision: 'end', maxCount: 2 }, [3, 2]],
    [{ direction: 'backwards', fromRevision: 1n }, [1, 0]],
    [{ direction: 'backwards', fromRevision: 9n, maxCount: 1 }, [3]],
  ])('reads %p as %p', async (options, revisions) => {
    await append(counted(4));
    expect(await read(options)).toEqual(revisions);
  });

  it('reports a missing stream', () => expect(read()).rejects.toMatchObject({ type: 'stream-not-found' }));

  it('hides what lies beyond $maxCount', async () => {
    await client.setStreamMetadata('numbers', { maxCount: 2 }, { credentials });
    await append(counted(4));
    expect(await read()).toEqual([2, 3]);
    expect(await read({ direction: 'backwards', fromRevision: 'end' })).toEqual([3, 2]);
  });

  it('sends more than fits in its buffers', async () => {
    await append(counted(2000));
    expect(await read()).toHaveLength(2000);
    expect(await (await subscribe('start')).revisionsUpTo(1999)).toHaveLength(2000);
  });
});

describe('metadata and retention', () => {
  const setMetadata = (metadata, expectedRevision: AppendExpectedRevision = 'any') =>
    client.setStreamMetadata('numbers', metadata, { credentials, expectedRevision });
  const onDisk = () => standIn.events('numbers').map(({ revision }) => revision);

  it("replaces all of a stream's metadata, at the revision of its own stream", async () => {
    await setMetadata({ acl: { readRoles: ['ops'] } }, 'no_stream');
    await expect(setMetadata({ maxCount: 1 }, 'no_stream')).rejects.toMatchObject({ actualVersion: 0n });
    await setMetadata({ maxCount: 1 }, 0n);
    expect(standIn.metadataOf('numbers')).toEqual({ $maxCount: 1 });
  });

  it('reads a stream whose events have all expired as empty, and goes on from its true head', async () => {
    await append(counted(2));
    await setMetadata({ maxAge: 1 });
    await eventually(async () => expect(await read()).toEqual([]));
    expect(await append(counted(1), 1n)).toMatchObject({ nextExpectedRevision: 2n });
  });

  it('brings hidden events back when the setting is lifted, until a scavenge', async () => {
    await append(counted(4));
    await setMetadata({ maxCount: 2 });
    expect(onDisk()).toEqual([0, 1, 2, 3]);
    await setMetadata({ maxCount: 3 });
    expect(await read()).toEqual([1, 2, 3]);
    standIn.scavenge();
    await setMetadata({});
    expect([await read(), onDisk()]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  it("keeps a soft-deleted stream's last event through a scavenge, and nothing of a tombstoned one", async () => {
    await append(counted(3));
    standIn.softDelete('numbers');
    standIn.scavenge();
    expect(onDisk()).toEqual([2]);
    standIn.tombstone('numbers');
    standIn.scavenge();
    expect(onDisk()).toEqual([]);
  });
});

describe('subscribing', () => {
  it.each<[ReadRevision, number[]]>([
    ['start', [0, 1, 2]],
    [0n, [1, 2]],
    ['end', [2]],
  ])('from %p gives %p', async (from, revisions) => {
    await append(counted(2));
    const { revisionsUpTo } = await subscribe(from);
    await append(counted(1));
    expect(await revisionsUpTo(2)).toEqual(revisions);
  });

  it('waits for a stream that does not exist yet', async () => {
    const { revisionsUpTo } = await subscribe('end');
    await append(counted(2));
    expect(await revisionsUpTo(1)).toEqual([0, 1]);
  });

  it.each(['end', 'error'] as const)('can be dropped with %p', async (how) => {
    const { subscription } = await subscribe('start');
    const outcome = new Promise((resolve) => {
      subscription.on('end', () => resolve('end')).on('error', () => resolve('error'));
    });
    standIn.dropSubscriptions(how);
    expect(await outcome).toBe(how);
  });
});

describe('faults', () => {
  it.each([
    ['before', 'unavailable', 0],
    ['after', 'unavailable', 1],
    ['hang-before', 'deadline-exceeded', 0],
    ['hang-after', 'deadline-exceeded', 1],
    ['not-leader', 'not-leader', 0],
  ] as const)('%p fails as %p with %p written, and a retry settles it', async (mode, type, written) => {
    const batch = counted(1);
    standIn.failNextAppend(mode);
    await expect(append(batch, 'no_stream', 1000)).rejects.toMatchObject({ type });
    expect(standIn.events('numbers')).toHaveLength(written);

    await append(batch, 'no_stream');
    expect(await read()).toEqual([0]);
  });

  it('writes none of an append whose link breaks half-way', async () => {
    const link = createServer((fromClient) => {
      const toServer = connect(standIn.port, '127.0.0.1').on('error', () => undefined);
      toServer.pipe(fromClient.on('error', () => undefined));
      fromClient.on('data', (bytes) => (fromClient.bytesRead < 20_000 ? toServer.write(bytes) : toServer.end()));
    });
    await once(link.listen(0, '127.0.0.1'), 'listening');
    const sender = EventStoreDBClient.connectionString(`esdb://127.0.0.1:${link.address().port}?tls=false`);

    const sending = sender.appendToStream('numbers', counted(1000), { credentials });
    await expect(sending.finally(() => link.close())).rejects.toMatchObject({ type: 'unavailable' });
    await expect(read()).rejects.toMatchObject({ type: 'stream-not-found' });
  });

  it('fails only the streams named, as often as asked', async () => {
    standIn.failNextAppend('not-leader', { stream: /^num/, times: 2 });
    await client.appendToStream('other', counted(1), { credentials });
    await expect(append(counted(1))).rejects.toMatchObject({ type: 'not-leader' });
    await expect(append(counted(1))).rejects.toMatchObject({ type: 'not-leader' });
    await append(counted(1), 'no_stream');
  });

  it('goes down, and comes up with its data', async () => {
    await append(counted(2));
    const { subscription } = await subscribe('end');
    const dropped = once(subscription, 'error');
    await standIn.goDown();
    expect(await dropped).toMatchObject([{ type: 'unavailable' }]);
    await expect(append(counted(1))).rejects.toMatchObject({ type: 'unavailable' });

    await standIn.comeUp();
    // The client may still be backing off from the refused connection.
    while (!(await read().catch(() => undefined))) await sleep(50);
    expect(await read()).toEqual([0, 1]);
  });

  it('forgets the newest events in a restore', async () => {
    await append(counted(3));
    standIn.truncate('numbers', 1);
    await append(counted(1), 0n);
    expect(await read()).toEqual([0, 1]);
  });
});

describe('refusing, as the real server was seen to', () => {
  const subscribing = async () =>
    Promise.reject((await once(client.subscribeToStream('numbers').resume(), 'error'))[0]);

  it('denies a right', async () => {
    standIn.access.denied = { read: /^numbers$/, write: /^numbers$/ };
    for (const call of [() => append(counted(1)), read, subscribing]) {
      await expect(call()).rejects.toMatchObject({ type: 'access-denied', code: 7 });
    }
  });

  it.each(['no_stream', 2n] as const)(
    'lets a soft-deleted stream go on from its old revision, after %p',
    async (expected) => {
      await append(counted(3));
      standIn.softDelete('numbers');
      await expect(read()).rejects.toMatchObject({ type: 'stream-not-found' });
      expect(await append(counted(1), expected)).toMatchObject({ nextExpectedRevision: 3n });
      expect(await read()).toEqual([3]);
    },
  );

  it('ends a tombstoned stream for good', async () => {
    const { subscription, revisionsUpTo } = await subscribe('end');
    const ending = Promise.all([revisionsUpTo(2 ** 63), once(subscription, 'error')]);
    standIn.tombstone('numbers');
    const deleted = { type: 'stream-deleted', streamName: 'numbers' };
    expect(await ending).toMatchObject([[2 ** 63], [deleted]]);
    for (const call of [() => append(counted(1)), read, subscribing])
      await expect(call()).rejects.toMatchObject(deleted);
  });
});

describe('a cluster', () => {
  const clientOf = ({ url }) => (client = EventStoreDBClient.connectionString(url));

  beforeEach(async () => {
    await standIn.stop();
    standIn = await startStandIn({ size: 3 });
    clientOf(standIn);
    await append(counted(4));
  });

  it('has followers that serve a call, unless it requires the leader', async () => {
    clientOf(standIn.nodes[1]);
    await append(counted(1));
    expect(await read()).toHaveLength(5);
    await expect(read({ requiresLeader: true })).rejects.toMatchObject({ leader: { port: standIn.port } });
  });

  it('has a deposed leader that reads from its old state, and takes no append', async () => {
    const [old, elected] = standIn.nodes;
    old.hang();
    standIn.elect();
    clientOf(elected);
    await append(counted(5));
    old.wake(60_000);

    clientOf(old);
    expect(await read({ requiresLeader: true })).toHaveLength(4);
    await expect(append(counted(1))).rejects.toMatchObject({ type: 'timeout' });
    expect(standIn.events('numbers')).toHaveLength(9);
  });

  it('times an append out without a quorum, and may still let it land', async () => {
    const [, ...followers] = standIn.nodes;
    await Promise.all(followers.map((node) => node.kill()));
    await expect(append(counted(1))).rejects.toMatchObject({ type: 'timeout' });
    await followers[0].start();
    await eventually(() => expect(standIn.events('numbers')).toHaveLength(5));
  });
});
