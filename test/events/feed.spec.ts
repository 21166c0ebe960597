import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describeOnEachLog } from '../support/each-log.js';
import { eventually } from '../support/eventually.js';
import { Instance, startInstance } from '../support/instance.js';
import { residentBytes } from '../support/metric.js';
import { expectRefusal, xmlLeaves } from '../support/replies.js';
import { times } from '../support/times.js';
import { follow, sequences } from './reader.js';

describeOnEachLog('the HTTP feed', (log) => {
  let instance;
  beforeAll(async () => {
    instance = await startInstance({ ...log.env, ROLEBOOK_COMPANIES: 'A,B,C,D' });
  });

  it('pages, and marks where a change ends', async () => {
    const api = instance.api.in('A');
    for (const name of ['One', 'Two']) await api.createTemplate(name);
    await api.post('/system/role-templates', { name: 'one' });
    await api.commit();

    const { events } = await api.ok('GET', '/system/events?after=1&$top=3');
    expect(events.map(({ type, sequence, changeend }) => [type, Number(sequence), Number(changeend)])).toEqual([
      ['RoleTemplateCreated', 2, 2],
      ['RoleTemplateCommitted', 3, 5],
      ['RoleTemplateCommitted', 4, 5],
    ]);
    expect(events[0]).toMatchObject({
      source: '/rolebook/A',
      subject: 'role-templates/100001',
      data: { userId: 100000 },
    });
    expect((await api.ok('GET', '/system/events?after=5')).events).toEqual([]);
    expectRefusal(await api.get('/system/events?after=6'), 410, 900530);
  });

  it('resumes from Last-Event-ID, and goes on live', async () => {
    const api = instance.api.in('B');
    for (const name of ['One', 'Two']) await api.createTemplate(name);
    const feed = await follow(api, { 'last-event-id': '00000000000000000001' });
    feed.listen();
    await api.createTemplate('Three\u2028lines', { description: 'a\n\nid: 9' });

    await eventually(() => expect(feed.frames()).toHaveLength(2));
    expect(feed.frames()).toEqual(
      (await api.events()).slice(1).map((event) => ({ id: `${Number(event.sequence)}:${event.id}`, event })),
    );
    feed.response.destroy();
  });

  it.each(['x', '1:', ':a', '1:a b', '-1'])('refuses the Last-Event-ID "%s"', async (id) => {
    expectRefusal(await instance.api.get('/system/events', { 'last-event-id': id }), 400, 900534, 'Last-Event-ID');
  });

  it('answers HEAD on the live feed, and is free for the next request', async () => {
    const socket = connect(Number(new URL(instance.url).port), '127.0.0.1');
    const head = `Host: rolebook\r\nAuthorization: Bearer ${instance.api.token}\r\nAccept: text/event-stream\r\n`;
    socket.write(`HEAD /system/events HTTP/1.1\r\n${head}\r\n`);
    socket.write(`GET /health/live HTTP/1.1\r\n${head}Connection: close\r\n\r\n`);
    expect(await text(socket)).toMatch(/^HTTP\/1.1 200 .*content-type: text\/event-stream.*HTTP\/1.1 200 .*"live"/s);
  });

  it('gives a whole page that is read in many slices, in every format', async () => {
    const api = instance.api.in('D');
    const description = `</Events>]}${'å'.repeat(800)}`;
    const roleTemplates = times(100, (index) => ({ name: `T${index}`, description }));
    await api.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 1, roleTemplates } });
    const page = '/system/events?after=2&$top=280';
    const wanted = times(280, (index) => index + 3);

    const { body, headers } = await api.get(page);
    expect([sequences(body.events), headers.get('transfer-encoding')]).toEqual([wanted, 'chunked']);
    expect(body.events.map(({ data }) => data.description)).toContain(description);
    const leaves = xmlLeaves((await api.get(`${page}&$format=xml&$select=Sequence`)).text);
    expect(leaves).toEqual(body.events.map(({ sequence }) => `Events/Event/Sequence=${sequence}`));
    expect((await api.get(`${page}&$format=html`)).text).toContain(body.events[0].id);
    expect(await api.send('HEAD', page)).toMatchObject({ status: 200, text: '' });
  });

  it('ends the stream when the service stops', async () => {
    const feed = await follow(instance.api.in('C'));
    feed.listen();
    expect(await instance.stop()).toBe(0);
    await feed.closed;
    expect(feed.response.complete).toBe(true);
  });
});

it('ends the stream when its token expires', async () => {
  const { api } = await new Instance({ ROLEBOOK_TOKEN_SECONDS: '3' }).launch();
  const feed = await follow(api);
  feed.listen();
  expect(feed.response.statusCode).toBe(200);
  await feed.closed;
  await eventually(async () => expect((await api.get('/system/events')).status).toBe(401), 500);
});

it('reads no further ahead than a slow reader takes, and gives it everything in the end', async () => {
  const { api } = await startInstance();
  const roleTemplates = times(1000, (index) => ({
    name: `T${index}`,
    description: 'x'.repeat(4000),
  }));
  const { position } = await api.post('/system/repository/imports', { bundle: { formatVersion: 1, roleTemplates } });

  // The feed is 13 MB long. Were it buffered for each, these readers would cost 520 MB.
  const before = await residentBytes(api);
  const stalled = await Promise.all(times(40, () => follow(api)));
  const [reader] = stalled;
  reader.listen();
  await eventually(() => expect(reader.frames()).toHaveLength(position), 50_000);

  expect((await residentBytes(api)) - before).toBeLessThan(250e6);
  expect(sequences(reader.frames().map(({ event }) => event))).toEqual(times(position, (index) => index + 1));
  for (const { response } of stalled) response.destroy();
});
