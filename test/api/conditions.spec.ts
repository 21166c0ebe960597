import { expectRefusal, positionOf } from '../support/replies.js';
import { DUTIES, MODULES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';

describe('conditional requests', () => {
  const server = useServer({ companies: 8 });

  describe.each([TEMPLATES, DUTIES, MODULES])('on %s', (list) => {
    const path = `${list}/100000`;

    it('give 304 until the object changes', async () => {
      const api = server.emptyCompany();
      const etag = (await api.post(list, { name: 'First' })).headers.get('etag')!;
      const statusWith = async (tags: string) => (await api.get(path, { 'if-none-match': tags })).status;

      for (const method of ['GET', 'HEAD']) {
        const { status, headers, position } = await api.send(method, path, undefined, { 'if-none-match': etag });
        expect([status, headers.get('etag'), headers.get('content-length'), position]).toEqual([304, etag, null, 1]);
      }
      for (const tags of ['*', `W/${etag}`, `"other", ${etag}`, etag.replace(/"$/, '-gzip"')]) {
        expect(await statusWith(tags)).toBe(304);
      }
      expect(await statusWith('"other"')).toBe(200);
      expect((await api.get(path, { 'if-match': etag })).status).toBe(200);

      await api.commit();
      expect(await statusWith(etag)).toBe(200);
      expectRefusal(await api.get(path, { 'if-match': etag }), 412, 900015);
      expect((await api.get(`${list}/7`, { 'if-none-match': '*' })).status).toBe(404);
    });

    it('stop every write whose condition fails, and let one of many through', async () => {
      const api = server.emptyCompany();
      const stale = (await api.post(list, { name: 'First' })).headers.get('etag')!;
      await api.commit();
      const { headers, position } = await api.put(path, { name: 'Second' });
      const etag = headers.get('etag')!;

      const writes: [string, string, object?][] = [
        ['PUT', path, { name: 'Third' }],
        ['DELETE', path],
        ['POST', `${path}/discard`],
        ['POST', `${path}/restore`, { commitId: 1 }],
      ];
      for (const [method, route, body] of writes) {
        expectRefusal(await api.send(method, route, body, { 'if-match': stale }), 412, 900126);
        for (const tag of [etag, '*']) {
          expectRefusal(await api.send(method, route, body, { 'if-none-match': tag }), 412, 900016);
        }
      }
      expect(await positionOf(api)).toBe(position);

      const conditions = { 'if-match': etag, 'if-none-match': stale };
      const replies = await Promise.all([...'ABCDE'].map((name) => api.put(path, { name }, conditions)));
      expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412]);
    });
  });

  it('show a template again when its module is renamed, which stops no write to the template', async () => {
    const api = server.emptyCompany();
    const path = `${TEMPLATES}/100000`;
    await api.createTemplate('Buyer', { requiredModule: { moduleId: await api.createModule('First') } });
    const first = (await api.get(path)).headers.get('etag')!;

    let etag = first;
    for (const name of ['Second', 'Third']) {
      await api.ok('PUT', `${MODULES}/100000`, { name });
      const { body, headers } = await api.get(path, { 'if-none-match': etag });
      expect(body.roleTemplate.requiredModule.name).toBe(name);
      etag = headers.get('etag')!;
      expect((await api.get(path, { 'if-none-match': etag })).status).toBe(304);
    }
    for (const tag of [first, etag]) expect((await api.put(path, {}, { 'if-match': tag })).status).toBe(200);
  });

  it('refuse If-Match where there is no ETag, except for *', async () => {
    const api = server.emptyCompany();
    const { headers } = await api.post(TEMPLATES, { name: 'Buyer' });
    await api.commit();
    const position = await positionOf(api);

    const requests: [string, string, object?][] = [
      ...[TEMPLATES, DUTIES, MODULES].map((list): [string, string, object] => ['POST', list, { name: 'New' }]),
      ['POST', `${REPOSITORY}/commits`, { message: 'Reviewed' }],
      ['POST', `${REPOSITORY}/deployments`, { commitId: 1 }],
      ['POST', `${REPOSITORY}/commits/2/revert`],
      ['POST', `${REPOSITORY}/imports`, { bundle: { formatVersion: 1, roleTemplates: [{ name: 'Imported' }] } }],
      ['GET', TEMPLATES],
      ['GET', `${TEMPLATES}/100000/history`],
    ];
    for (const request of requests) {
      const [method, path, body] = request;
      expectRefusal(await api.send(method, path, body, { 'if-match': headers.get('etag')! }), 412, 900015);
    }
    expect(await positionOf(api)).toBe(position);
    for (const [method, path, body] of requests) {
      expect([path, (await api.send(method, path, body, { 'if-match': '*' })).errorId]).toEqual([path, undefined]);
    }
  });
});
