import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import type { Reply } from '../support/api.js';
import { describeOnEachLog } from '../support/each-log.js';
import { namesOf } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const atOnce = <T>(count: number, work: (index: number) => Promise<T>) =>
  Promise.all(times(count, (index) => work(index)));

const outcomes = (replies: Reply[]) => replies.map(({ errorId, status }) => errorId ?? status).sort((a, b) => a - b);

describeOnEachLog('simultaneous requests', (log) => {
  const server = useServer({ log, companies: 9 });

  it('lets one of 50 creates of one name succeed', async () => {
    const api = server.emptyCompany();
    const replies = await atOnce(50, () => api.post(TEMPLATES, { name: 'Buyer' }));

    expect(outcomes(replies)).toEqual([201, ...Array(49).fill(109048)]);
    expect(await api.events()).toHaveLength(1);
  });

  it('takes 300 creates in the order that one connection sent them, without waiting for answers', async () => {
    const { url, token, company } = server.emptyCompany();
    const requests = times(300, (index) => {
      const body = JSON.stringify({ name: `Role ${index}` });
      const headers = ['Host: a', `Authorization: Bearer ${token}`, `Content-Length: ${body.length}`];
      if (index === 299) headers.push('Connection: close');
      return [`POST ${TEMPLATES}?$db=${company} HTTP/1.1`, ...headers, '', body].join('\r\n');
    });
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write(requests.join(''));

    const created = [...(await textOf(socket)).matchAll(/"roleTemplateId":(\d+).*?"name":"Role (\d+)"/g)];
    expect(created.map(([, id, index]) => [+id, +index])).toEqual(times(300, (index) => [100000 + index, index]));
  });

  it('gives 50 creates 50 ids in a row, and lets one of 50 renames to one name succeed', async () => {
    const api = server.emptyCompany();
    const ids = await atOnce(50, (index) => api.createTemplate(`Role ${index}`));
    expect(ids.toSorted()).toEqual(ids.map((_, index) => 100000 + index));

    const replies = await atOnce(50, (index) => api.put(`${TEMPLATES}/${ids[index]}`, { name: 'Buyer' }));
    expect(outcomes(replies)).toEqual([200, ...Array(49).fill(109048)]);
  });

  it('holds a duty once that is added twice, and keeps edits of two fields', async () => {
    const api = server.emptyCompany();
    const [id, dutyId] = [await api.createTemplate('Buyer'), await api.createDuty('Order')];
    const path = `${TEMPLATES}/${id}`;

    const replies = await Promise.all([
      api.post(`${path}/duties`, { duty: { dutyId } }),
      api.post(`${path}/duties`, { duty: { dutyId } }),
      api.put(path, { description: 'Buys' }),
      api.put(path, { requiredUserLevel: 300 }),
    ]);
    expect(outcomes(replies)).toEqual([200, 200, 201, 201]);
    expect(namesOf(await api.all(`${path}/duties`))).toEqual(['Order']);
    expect(await api.template(id)).toMatchObject({ description: 'Buys', requiredUserLevel: 300 });
  });

  it('lets either a high duty in or the level down, never both', async () => {
    const api = server.emptyCompany();
    const dutyId = await api.createDuty('Approve', 500);

    await atOnce(10, async (index) => {
      const path = `${TEMPLATES}/${await api.createTemplate(`Role ${index}`, { requiredUserLevel: 500 })}`;
      const steps = [() => api.post(`${path}/duties`, { dutyId }), () => api.put(path, { requiredUserLevel: 200 })];
      const replies = await Promise.all((index % 2 ? steps.reverse() : steps).map((step) => step()));
      expect(replies.filter(({ status }) => status === 403)).toHaveLength(1);
    });
  });

  it('lets one of 20 writers with the same If-Match through', async () => {
    const api = server.emptyCompany();
    const { headers } = await api.post(TEMPLATES, { name: 'Buyer' });
    const ifMatch = { 'if-match': headers.get('etag')! };

    const replies = await atOnce(20, (index) => api.put(`${TEMPLATES}/100000`, { name: `Role ${index}` }, ifMatch));
    expect(outcomes(replies)).toEqual([200, ...Array(19).fill(900126)]);
  });

  it('writes once for 20 requests with one Idempotency-Key', async () => {
    const api = server.emptyCompany();
    const replies = await atOnce(20, () => api.post(TEMPLATES, { name: 'Buyer' }, { 'idempotency-key': 'k' }));

    expect(outcomes(replies)).toEqual(Array(20).fill(201));
    expect(await api.events()).toHaveLength(1);
  });

  it('shows each writer its own write at once', async () => {
    const api = server.emptyCompany();
    await atOnce(20, async (index) => {
      const id = await api.createTemplate(`Role ${index}`);
      await api.edit(id, { description: 'Edited' });
      expect(await api.all(`${TEMPLATES}?$filter=RoleTemplateId eq ${id}`)).toMatchObject([{ description: 'Edited' }]);
    });
  });

  it('never shows half of a commit', async () => {
    const api = server.emptyCompany();
    await atOnce(60, (index) => api.createTemplate(`Role ${index}`));
    const changedCount = async () => (await api.all(`${TEMPLATES}?$filter=IsChanged eq true`)).length;

    const watch = async () => {
      for (let count = 60; count > 0;) expect([0, 60]).toContain((count = await changedCount()));
    };
    await Promise.all([atOnce(4, watch), api.commit()]);
  });
});
