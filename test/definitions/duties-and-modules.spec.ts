import { deploy } from '../repository/shipping.js';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, namesOf, positionOf } from '../support/replies.js';
import { DUTIES, MODULES, TEMPLATES, useServer } from '../support/server.js';

describeOnEachLog('duties and modules', (log) => {
  const server = useServer({ log, companies: 11 });

  it.each([
    ['duty', DUTIES, { requiredUserLevel: 200, permissions: [], conflictsWith: [] }, 900111],
    ['module', MODULES, {}, 900112],
  ])('creates, reads, lists, changes and deletes a %s', async (root, path, defaults, notFound) => {
    const api = server.emptyCompany();
    const link = `${api.url}${path}/100000?$db=${api.company}`;
    const changedBy = { userId: 100000, userLink: `${api.url}/system/users/100000?$db=${api.company}` };
    const repository = { scope: 'LOCAL', isChanged: true, changedBy, isPendingDeployment: false };
    const fields = { name: 'Order', description: null, ...defaults, repository };
    const item = { [`${root}Id`]: 100000, ...fields, [`${root}Link`]: link };

    const created = await api.post(path, { [root]: { name: 'Order' } });
    expect([created.status, created.headers.get('location'), created.body]).toEqual([201, link, { [root]: item }]);
    expect(await api.all(`${path}?$filter=Name eq 'ord*'`)).toEqual([item]);

    await api.ok('PUT', link, { [root]: { ...item, description: 'Goods' } });
    await api.ok('PUT', link, { [root]: { name: 'Buy' } });
    expect(await api.ok('GET', link)).toEqual({ [root]: { ...item, name: 'Buy', description: 'Goods' } });
    expect((await api.put(link, { description: null })).body[root].description).toBeNull();
    expect((await api.put(link, { name: 'Buy' })).position).toBe(4);

    expect((await api.delete(link)).status).toBe(202);
    for (const reply of [await api.get(link), await api.put(link, {}), await api.delete(link)]) {
      expectRefusal(reply, 404, notFound);
    }
    expect((await api.post(path, { name: 'Buy' })).body[root][`${root}Id`]).toBe(100001);
  });

  it('gives a duty a level from 100 to 500', async () => {
    const api = server.emptyCompany();
    await api.createDuty('Highest', 500);
    const path = `${DUTIES}/${await api.createDuty('Lowest', 100)}`;

    for (const requiredUserLevel of [99, 501]) {
      expectRefusal(await api.post(DUTIES, { name: 'Outside', requiredUserLevel }), 400, 900103, /100.*500/);
    }
    expectRefusal(await api.put(path, { requiredUserLevel: null }), 400, 900050);
  });

  it('adds a duty to a template once, lists it whole, and removes it', async () => {
    const api = server.emptyCompany();
    await api.createDuty('Not held');
    const dutyId = await api.createDuty('Order', 100);
    const path = `${TEMPLATES}/${await api.createTemplate('Buyer')}/duties`;

    const [first, again] = [await api.post(path, { duty: { dutyId } }), await api.post(path, { duty: { dutyId } })];
    expect([first.status, again.status, again.position]).toEqual([201, 201, first.position]);
    expect(await api.ok('GET', path)).toEqual({
      duties: [(await api.ok('GET', `${DUTIES}/${dutyId}`)).duty],
      paging: expect.objectContaining({ position: 1, nextPage: null }),
    });

    expect((await api.delete(`${path}/${dutyId}`)).status).toBe(202);
    expect(await api.all(path)).toEqual([]);
    expectRefusal(await api.delete(`${path}/${dutyId}`), 404, 900114);
  });

  it('takes a whole duty, as it was read, for a reference to it', async () => {
    const api = server.emptyCompany();
    const [id, dutyId] = [await api.createTemplate('Buyer'), await api.createDuty('Order')];
    const asRead = await api.ok('GET', `/system/duties/${dutyId}?$showDomainDescriptions=true`);

    await api.ok('POST', `${TEMPLATES}/${id}/duties`, asRead);
    expect(await api.all(`${TEMPLATES}/${id}/duties`)).toMatchObject([{ dutyId }]);
  });

  it('answers 400 for an unknown id in the body, and 404 for one in the path', async () => {
    const api = server.emptyCompany();
    const [id, dutyId] = [await api.createTemplate('Buyer'), await api.createDuty('Order')];

    expectRefusal(await api.post(`${TEMPLATES}/${id}/duties`, { duty: { dutyId: 7 } }), 400, 900104, 'dutyId 7');
    expectRefusal(await api.post(`${TEMPLATES}/${id}/duties`, { duty: {} }), 400, 900100, 'dutyId');
    expectRefusal(await api.post(`${TEMPLATES}/7/duties`, { duty: { dutyId } }), 404, 900110);
    expectRefusal(await api.get(`${TEMPLATES}/7/duties`), 404, 900110);
  });

  it("keeps a template's duties at its level or lower", async () => {
    const api = server.emptyCompany();
    const [equal, higher] = [await api.createDuty('Equal', 300), await api.createDuty('Higher', 301)];
    const id = await api.createTemplate('Buyer', { requiredUserLevel: 300 }, [equal]);
    const position = await positionOf(api);

    expectRefusal(await api.post(`${TEMPLATES}/${id}/duties`, { dutyId: higher }), 403, 900122, 'Higher');
    expectRefusal(await api.put(`${TEMPLATES}/${id}`, { requiredUserLevel: 299 }), 403, 109051);
    for (const reply of [
      await api.post(TEMPLATES, { name: 'Seller', dutyIds: [equal] }),
      await api.put(`${TEMPLATES}/${id}`, { dutyIds: [higher] }),
    ]) {
      expectRefusal(reply, 403, 109051);
      expect(reply.body.innerErrors).toMatchObject([{ errorMessage: { errorMessageId: 900122 } }]);
    }
    expectRefusal(await api.put(`${DUTIES}/${equal}`, { requiredUserLevel: 301 }), 403, 900122, 'Buyer');
    expect(await positionOf(api)).toBe(position);

    await api.ok('PUT', `${DUTIES}/${equal}`, { requiredUserLevel: 200 });
    expect((await api.edit(id, { requiredUserLevel: 200 })).requiredUserLevel).toBe(200);
  });

  it('guards a duty while a working, a deployed or a since committed version holds it', async () => {
    const api = server.emptyCompany();
    const dutyId = await api.createDuty('Order');
    const id = await api.createTemplate('Buyer', {}, [dutyId]);
    const expectGuarded = async () => expectRefusal(await api.delete(`${DUTIES}/${dutyId}`), 409, 900123, 'Buyer');
    await expectGuarded();

    const withDuty = await api.commit();
    await api.ok('DELETE', `${TEMPLATES}/${id}/duties/${dutyId}`);
    await expectGuarded();

    const withoutDuty = await api.commit();
    await expectGuarded();

    await deploy(api, withDuty);
    await expectGuarded();

    await deploy(api, withoutDuty);
    expect((await api.delete(`${DUTIES}/${dutyId}`)).status).toBe(202);
  });

  it('keeps a module that is in use', async () => {
    const api = server.emptyCompany();
    const moduleId = await api.createModule('Finance');
    const id = await api.createTemplate('Buyer', { requiredModule: { moduleId } });
    expectRefusal(await api.delete(`${MODULES}/${moduleId}`), 409, 900124, 'Buyer');

    await api.edit(id, { requiredModule: null });
    expect((await api.delete(`${MODULES}/${moduleId}`)).status).toBe(202);
  });

  it("shows a module's new name in its templates", async () => {
    const api = server.emptyCompany();
    const moduleId = await api.createModule('Finance');
    const id = await api.createTemplate('Buyer', { requiredModule: { moduleId } });
    await api.ok('PUT', `${MODULES}/${moduleId}`, { name: 'Economy' });

    expect((await api.template(id)).requiredModule.name).toBe('Economy');
  });

  it("filters and sorts a template's duties like any list", async () => {
    const api = server.emptyCompany();
    const held = [await api.createDuty('b', 100), await api.createDuty('A', 100), await api.createDuty('c', 200)];
    await api.createDuty('Not held', 100);
    const path = `${TEMPLATES}/${await api.createTemplate('Buyer', {}, held)}/duties`;

    expect(namesOf(await api.all(`${path}?$filter=RequiredUserLevel lt 200&$orderby=Name`))).toEqual(['A', 'b']);
  });
});
