import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, namesOf, positionOf } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';

describeOnEachLog('role templates', (log) => {
  const server = useServer({ log, companies: 11, clients: [{ clientId: 'colleague' }] });

  it('creates one from a name alone, and reads it back at its Location', async () => {
    const { api } = server;
    const created = await api.post(TEMPLATES, { roleTemplate: { name: 'Warehouse manager' } });

    expect(created.status).toBe(201);
    expect(created.body).toEqual({
      roleTemplate: {
        roleTemplateId: 100000,
        status: 1,
        name: 'Warehouse manager',
        description: null,
        type: 1,
        requiredUserLevel: 200,
        requiredModule: { moduleId: null, name: null, moduleLink: null },
        repository: {
          scope: 'LOCAL',
          isChanged: true,
          changedBy: { userId: 100000, userLink: `${api.url}/system/users/100000` },
          isPendingDeployment: false,
        },
        roleTemplateLink: `${api.url}${TEMPLATES}/100000`,
      },
    });
    expect((await api.get(created.headers.get('location')!)).body).toEqual(created.body);
  });

  it('keeps every field that is sent', async () => {
    const api = server.emptyCompany();
    const moduleId = await api.createModule('Finance');
    const fields = { description: 'One\r\nTwo\n', type: 2, requiredUserLevel: 500, requiredModule: { moduleId } };

    expect(await api.template(await api.createTemplate('Buyer', fields))).toMatchObject({
      ...fields,
      requiredModule: { moduleId, name: 'Finance' },
    });
  });

  it('keeps names, ids and events apart by company', async () => {
    const [one, other] = [server.emptyCompany(), server.emptyCompany()];

    expect([await one.createTemplate('Buyer'), await one.createTemplate('Seller')]).toEqual([100000, 100001]);
    expect(await other.createTemplate('Seller')).toBe(100000);
    expectRefusal(await other.get(`${TEMPLATES}/100001`), 404, 900110);
    expect(await other.events()).toHaveLength(1);
  });

  it('changes only the fields that a PUT sends, and notes who did', async () => {
    const api = server.emptyCompany();
    const requiredModule = { moduleId: await api.createModule('Finance') };
    const id = await api.createTemplate('Buyer', { description: 'Buys', type: 2, requiredModule });
    const colleague = (await server.as('colleague')).in(api.company!);

    expect(await colleague.edit(id, { requiredUserLevel: 300 })).toMatchObject({
      name: 'Buyer',
      description: 'Buys',
      type: 2,
      requiredUserLevel: 300,
      requiredModule,
      repository: { changedBy: { userId: 100001 } },
    });
  });

  it('clears the description and the module with null', async () => {
    const api = server.emptyCompany();
    const filled = { description: 'Buys', requiredModule: { moduleId: await api.createModule('Finance') } };
    const id = await api.createTemplate('Buyer');

    for (const requiredModule of [null, { moduleId: null }]) {
      await api.edit(id, filled);
      expect(await api.edit(id, { description: null, requiredModule })).toMatchObject({
        description: null,
        requiredModule: { moduleId: null, name: null, moduleLink: null },
      });
    }
  });

  it.each(['json', 'xml'])(
    'takes a GET in %s back as a PUT, whatever its read-only fields but the id say',
    async (format) => {
      const api = server.emptyCompany();
      const id = await api.createTemplate('Buyer', { requiredModule: { moduleId: await api.createModule('Finance') } });
      const before = await api.template(id);
      const { text } = await api.get(`${TEMPLATES}/${id}?$format=${format}&$showDomainDescriptions=true`);

      const edited = text.replace('Buyer', 'Seller').replace('LOCAL', 'GLOBAL');
      expect((await api.put(`${TEMPLATES}/${id}`, edited)).body.roleTemplate).toEqual({ ...before, name: 'Seller' });
    },
  );

  it('frees the name on delete, and never the id', async () => {
    const api = server.emptyCompany();
    const path = `${TEMPLATES}/${await api.createTemplate('Buyer')}`;

    expect((await api.delete(path)).status).toBe(202);
    for (const reply of [await api.get(path), await api.put(path, { name: 'Other' }), await api.delete(path)]) {
      expectRefusal(reply, 404, 900110, '100000');
    }
    expect(await api.all(TEMPLATES)).toEqual([]);
    expect(await api.createTemplate('Buyer')).toBe(100001);
  });

  it('is new until it is deployed, and active from then on', async () => {
    const api = server.emptyCompany();
    const id = await api.createTemplate('Buyer', { status: 4 });
    const commitId = await api.commit();
    expect((await api.template(id)).status).toBe(1);

    await api.ok('POST', '/system/repository/deployments', { deployment: { commitId } });
    expect((await api.edit(id, { name: 'Seller' })).status).toBe(4);
  });

  it('is GLOBAL if it was imported', async () => {
    const api = server.emptyCompany();
    const bundle = { formatVersion: 1, roleTemplates: [{ name: 'Buyer' }] };
    await api.ok('POST', '/system/repository/imports', { import: { bundle } });

    expect((await api.template(100000)).repository.scope).toBe('GLOBAL');
  });

  describe('refuses, and writes nothing, for', () => {
    const api = () => server.api.in('PROD');
    beforeAll(() => api().createTemplate('Buyer', { requiredUserLevel: 300 }));
    afterEach(async () => expect(await positionOf(api())).toBe(1));

    it.each([
      [{ requiredUserLevel: 199 }, 900103, 'at least 200'],
      [{ requiredUserLevel: 501 }, 900103, 'at most 500'],
      [{ requiredUserLevel: 250.5 }, 900050, 'requiredUserLevel'],
      [{ requiredUserLevel: 'high' }, 900050, 'requiredUserLevel'],
      [{ type: 0 }, 900103, 'type'],
      [{ type: 3 }, 900103, 'type'],
      [{ requiredModule: { moduleId: 100000 } }, 900104, 'moduleId 100000'],
      [{ requiredModule: { name: 'Finance' } }, 900100, 'requiredModule.moduleId'],
      [{ requiredUserLevle: 500 }, 900048, 'requiredUserLevle'],
      [{ description: 'bell\u0007' }, 900102, 'U+0007'],
    ])('%j', async (fields, id, message) => {
      expectRefusal(await api().post(TEMPLATES, { name: 'Seller', ...fields }), 400, id, message);
      expectRefusal(await api().put(`${TEMPLATES}/100000`, fields), 400, id, message);
    });

    it.each([
      [{ requiredUserLevel: null }, 900050],
      [{ requiredUserLevel: '' }, 900050],
      [{ type: null }, 900050],
      [{ name: null }, 109050],
      [{ name: '' }, 109050],
    ])('a PUT of %j', async (fields, id) => {
      expectRefusal(await api().put(`${TEMPLATES}/100000`, fields), 400, id);
    });

    it('a POST whose $filter is bad', async () => {
      expectRefusal(await api().post(`${TEMPLATES}?$filter=Colour eq 1`, { name: 'Seller' }), 400, 900063, 'Colour');
    });
  });

  it('takes a description of 4,000 characters and no more', async () => {
    const api = server.emptyCompany();
    await api.createTemplate('Fits', { description: '😀'.repeat(4000) });

    expectRefusal(await api.post(TEMPLATES, { name: 'Long', description: 'x'.repeat(4001) }), 400, 900101, '4000');
    expect(namesOf(await api.all(TEMPLATES))).toEqual(['Fits']);
  });
});
