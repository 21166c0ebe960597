import { setTimeout as sleep } from 'node:timers/promises';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, positionOf } from '../support/replies.js';
import { DUTIES, MODULES, TEMPLATES, useServer } from '../support/server.js';

const FIRST = `${TEMPLATES}/100000`;
const KEY = { 'idempotency-key': 'order-17' };

describeOnEachLog('writes', (log) => {
  const server = useServer({ log, companies: 13, clients: [{ clientId: 'colleague' }] });

  describe('Rolebook-Position', () => {
    it('is the sequence of the last event, which a refusal or a write that changes nothing leaves alone', async () => {
      const api = server.emptyCompany();
      const replies = [
        await api.get(TEMPLATES),
        await api.post(TEMPLATES, { name: 'Buyer' }),
        await api.post(TEMPLATES, { name: 'Buyer' }),
        await api.put(FIRST, { name: ' Buyer ', requiredUserLevel: 200 }),
        await api.put(FIRST, {}),
        await api.delete(FIRST),
        await api.get(FIRST),
        await api.get('/system/sessions/current'),
      ];

      expect(replies.map(({ status }) => status)).toEqual([200, 201, 400, 200, 200, 202, 404, 200]);
      expect(replies.map(({ position }) => position)).toEqual([0, 1, 1, 1, 1, 2, 2, 2]);
      expect(await api.events()).toHaveLength(2);
    });

    it('makes a read wait, when it is sent back as Rolebook-Min-Position', async () => {
      const api = server.emptyCompany();
      const reading = api.get(TEMPLATES, { 'rolebook-min-position': '1' });
      await sleep(100);
      await api.createTemplate('Buyer');

      expect((await reading).body.roleTemplates).toHaveLength(1);
      expectRefusal(await api.get(TEMPLATES, { 'rolebook-min-position': 'soon' }), 400, 900006);
    });

    it('gives 503 for a position that never comes, and writes nothing', async () => {
      const api = server.emptyCompany();
      const headers = { 'rolebook-min-position': '9' };

      for (const reply of await Promise.all([api.get(TEMPLATES, headers), api.post(DUTIES, { name: 'A' }, headers)])) {
        expectRefusal(reply, 503, 900212, '9');
        expect(reply.headers.get('retry-after')).toMatch(/^\d+$/);
      }
      expect(await positionOf(api)).toBe(0);
    });
  });

  describe('ETag', () => {
    it('is the same on a write and the next read, and moves only with the template', async () => {
      const api = server.emptyCompany();
      const tag = async () => (await api.get(FIRST)).headers.get('etag');
      const created = (await api.post(TEMPLATES, { name: 'Buyer' })).headers.get('etag')!;
      expect(created).toMatch(/^"[^"]+"$/);

      await api.createTemplate('Seller');
      await api.edit(100000, { name: 'Buyer' });
      expect(await tag()).toBe(created);

      const edited = (await api.put(FIRST, { type: 2 }, { 'if-match': created })).headers.get('etag');
      expect(await tag()).toBe(edited);
      await api.ok('POST', `${FIRST}/duties`, { dutyId: await api.createDuty('Order') });
      expect(new Set([created, edited, await tag()]).size).toBe(3);
    });

    it('stops every kind of write with a stale If-Match', async () => {
      const api = server.emptyCompany();
      const dutyId = await api.createDuty('Order');
      const stale = { 'if-match': (await api.post(TEMPLATES, { name: 'Buyer' })).headers.get('etag')! };
      const { position } = await api.post(`${FIRST}/duties`, { dutyId });

      expectRefusal(await api.put(FIRST, { name: 'Seller' }, stale), 412, 900126);
      expectRefusal(await api.put(FIRST, { name: 'Buyer' }, stale), 412, 900126);
      expectRefusal(await api.post(`${FIRST}/duties`, { dutyId }, stale), 412, 900126);
      expectRefusal(await api.delete(`${FIRST}/duties/${dutyId}`, stale), 412, 900126);
      expectRefusal(await api.delete(FIRST, stale), 412, 900126);
      expect(await positionOf(api)).toBe(position);
    });

    it('takes *, a list and a weakened tag', async () => {
      const api = server.emptyCompany();
      let reply = await api.post(TEMPLATES, { name: 'Buyer' });

      for (const form of ['*', '"other", TAG', 'W/TAG']) {
        const ifMatch = form.replace('TAG', reply.headers.get('etag')!);
        reply = await api.put(FIRST, { description: form }, { 'if-match': ifMatch });
        expect(reply.status).toBe(200);
      }
    });
  });

  describe('Idempotency-Key', () => {
    it('answers the repeat of each kind of write as the first time, and writes nothing', async () => {
      const api = server.emptyCompany();
      const writes: [string, string, object?][] = [
        ['POST', TEMPLATES, { name: 'Buyer' }],
        ['POST', DUTIES, { name: 'Order' }],
        ['POST', MODULES, { name: 'Finance' }],
        ['PUT', FIRST, { name: 'Seller' }],
        ['POST', `${FIRST}/duties`, { dutyId: 100000 }],
        ['DELETE', `${FIRST}/duties/100000`],
        ['DELETE', FIRST],
        ['DELETE', `${DUTIES}/100000`],
        ['DELETE', `${MODULES}/100000`],
      ];
      const sendAll = async () => {
        const answers = [];
        for (const [index, [method, path, body]] of writes.entries()) {
          const { status, text } = await api.send(method, path, body, { 'idempotency-key': `key ${index}` });
          answers.push({ status, ids: text.match(/Id":\d+/g) });
        }
        return answers;
      };

      const first = await sendAll();
      expect(first.map(({ status }) => status)).toEqual([201, 201, 201, 200, 201, 202, 202, 202, 202]);
      expect(await sendAll()).toEqual(first);
      expect(await positionOf(api)).toBe(writes.length);
    });

    it('refuses the same key with another request', async () => {
      const api = server.emptyCompany();
      await api.post(TEMPLATES, { name: 'Buyer' }, KEY);

      expectRefusal(await api.post(TEMPLATES, { name: 'Seller' }, KEY), 422, 900210);
      expectRefusal(await api.post(DUTIES, { name: 'Buyer' }, KEY), 422, 900210);
      expectRefusal(await api.delete(FIRST, KEY), 422, 900210);
      expect((await api.post(TEMPLATES, '<RoleTemplate><Name>Buyer</Name></RoleTemplate>', KEY)).status).toBe(201);
      expect(await positionOf(api)).toBe(1);
    });

    it('holds per client and company', async () => {
      const [api, elsewhere] = [server.emptyCompany(), server.emptyCompany()];
      const colleague = (await server.as('colleague')).in(api.company!);
      await api.post(TEMPLATES, { name: 'Buyer' }, KEY);

      expectRefusal(await colleague.post(TEMPLATES, { name: 'Buyer' }, KEY), 400, 109048);
      expect((await elsewhere.post(TEMPLATES, { name: 'Seller' }, KEY)).status).toBe(201);
    });

    it('decides afresh a request that recorded nothing', async () => {
      const api = server.emptyCompany();
      await api.createTemplate('Buyer');
      expectRefusal(await api.post(TEMPLATES, { name: 'Buyer' }, KEY), 400, 109048);

      await api.ok('DELETE', FIRST);
      expect((await api.post(TEMPLATES, { name: 'Buyer' }, KEY)).body.roleTemplate.roleTemplateId).toBe(100001);
    });

    it('is not published', async () => {
      const api = server.emptyCompany();
      await api.post(TEMPLATES, { name: 'Buyer' }, KEY);

      const { text } = await api.get('/system/events');
      expect(text).toContain('Buyer');
      expect(text).not.toMatch(/order-17|hash/i);
    });

    it('holds across a restart, as does the ETag, until 24 hours have passed', async () => {
      const { instance } = server;
      const company = server.emptyCompany().company!;
      const create = (name: string) => instance.api.in(company).post(TEMPLATES, { name }, KEY);
      const restartLater = async (hours: number) => {
        await instance.kill();
        instance.env.NODE_OPTIONS = `--import=${new URL(`../support/clock-ahead.js?hours=${hours}`, import.meta.url)}`;
        await instance.start();
      };
      const first = await create('Buyer');

      await restartLater(23.9);
      const repeat = await create('Buyer');
      expect([repeat.status, repeat.body.roleTemplate.roleTemplateId, repeat.position]).toEqual([201, 100000, 1]);
      expect(repeat.headers.get('etag')).toBe(first.headers.get('etag'));
      expectRefusal(await create('Seller'), 422, 900210);

      await restartLater(24.1);
      expect((await create('Seller')).body.roleTemplate.roleTemplateId).toBe(100001);
    }, 120_000);
  });
});
