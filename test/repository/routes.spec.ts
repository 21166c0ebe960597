import { setTimeout as sleep } from 'node:timers/promises';
import { describeOnEachLog } from '../support/each-log.js';
import { REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const ADMIN = { userId: 100000, name: 'Administrator' };

describeOnEachLog('the repository', (log) => {
  const server = useServer({ log, companies: 26 });
  let dev, prod;
  beforeEach(() => void ([dev, prod] = [server.emptyCompany(), server.emptyCompany()]));

  const bundleOf = async (api, query = '') => (await api.ok('GET', `${REPOSITORY}/bundle${query}`)).bundle;

  it('shows changes with typed differences and the names behind the ids', async () => {
    const [order, approve] = [await dev.createDuty('Order'), await dev.createDuty('Approve')];
    const moduleId = await dev.createModule('Purchasing');
    const [buyer, seller] = [await dev.createTemplate('Buyer', {}, [order]), await dev.createTemplate('Seller')];
    await dev.commit();
    await dev.edit(buyer, { requiredUserLevel: 300, requiredModule: { moduleId } });
    await dev.ok('POST', `${TEMPLATES}/${buyer}/duties`, { dutyId: approve });
    await dev.ok('DELETE', `${TEMPLATES}/${seller}`);

    const [changed, deleted] = await dev.all(`${REPOSITORY}/changes`);
    expect(changed).toEqual({
      objectType: 'roleTemplate',
      objectId: buyer,
      authors: [ADMIN],
      name: 'Buyer',
      kind: 'changed',
      differences: [
        { field: 'requiredUserLevel', from: 200, to: 300 },
        { field: 'moduleId', from: null, to: moduleId, fromNames: [], toNames: ['Purchasing'] },
        { field: 'dutyIds', from: [order], to: [order, approve], fromNames: ['Order'], toNames: ['Order', 'Approve'] },
      ],
    });
    expect(deleted).toMatchObject({ objectId: seller, name: 'Seller', kind: 'deleted' });
    expect(await dev.all(`${REPOSITORY}/changes?$filter=Kind eq 'deleted'`)).toEqual([deleted]);

    const commitId = await dev.commit({ message: 'Reorganise' });
    const { commit } = await dev.ok('GET', `${REPOSITORY}/commits/${commitId}`);
    expect(commit).toMatchObject({
      commitId: 2,
      message: 'Reorganise',
      committedBy: { userId: 100000 },
      changes: [changed, deleted],
    });
  });

  it("lists a duty's changed permissions at each step, whether or not version 2 is asked for", async () => {
    const dutyId = await dev.createDuty('Order');
    await dev.ok('POST', `${REPOSITORY}/deployments`, { commitId: await dev.commit() });
    await dev.ok('PUT', `/system/duties/${dutyId}`, { permissions: ['order:approve'] });
    const read = async (path) => {
      const { paging, ...body } = await dev.ok('GET', `${REPOSITORY}/${path}`);
      expect(await dev.ok('GET', `${REPOSITORY}/${path}?$useMinimumVersion=2`)).toMatchObject(body);
      return body;
    };

    const changes = [{ objectId: dutyId, differences: [{ field: 'permissions', from: [], to: ['order:approve'] }] }];
    expect(await read('changes')).toMatchObject({ changes });
    expect(await read(`commits/${await dev.commit()}`)).toMatchObject({ commit: { changes } });
    expect(await read('pending-deployments')).toMatchObject({ pendingDeployments: changes });
    expect(await read('bundle')).toMatchObject({ bundle: { duties: [{ permissions: ['order:approve'] }] } });
  });

  it('commits only what was reviewed, and takes no blank for "skip the check"', async () => {
    const id = await dev.createTemplate('Buyer');
    const { position } = await dev.get(`${REPOSITORY}/changes`);
    await dev.edit(id, { requiredUserLevel: 500 });

    const commit = (fields) => dev.post(`${REPOSITORY}/commits`, { message: 'Go', ...fields });
    expect(await commit({ reviewedAt: position })).toMatchObject({ status: 409, errorId: 900131 });
    expect(await commit({ reviewedAt: '' })).toMatchObject({ status: 400 });
    expect(
      await dev.post(`${REPOSITORY}/commits`, '<Commit><Message>Go</Message><RoleTemplateIds/></Commit>'),
    ).toMatchObject({ status: 409 });

    const xml = `<Commit><Message>Go</Message><RoleTemplateIds><Id>${id}</Id></RoleTemplateIds><ReviewedAt>2</ReviewedAt></Commit>`;
    expect(await dev.post(`${REPOSITORY}/commits`, xml)).toMatchObject({
      status: 201,
      body: { commit: { commitId: 1 } },
    });
  });

  it('keeps a commit pending that was made while a deployment was under way', async () => {
    const id = await dev.createTemplate('Buyer');
    await dev.commit();
    const bundle = await bundleOf(dev);
    await dev.edit(id, { requiredUserLevel: 300 });
    await dev.commit();
    await prod.ok('POST', `${REPOSITORY}/imports`, { bundle });
    await dev.ok('POST', `${REPOSITORY}/deployments`, { commitId: bundle.commitId });

    expect(await dev.template(id)).toMatchObject({
      status: 4,
      repository: { isChanged: false, isPendingDeployment: true },
    });
    expect(await dev.all(`${REPOSITORY}/pending-deployments`)).toEqual([
      {
        objectType: 'roleTemplate',
        objectId: id,
        authors: [ADMIN],
        name: 'Buyer',
        kind: 'changed',
        commitId: 2,
        differences: [{ field: 'requiredUserLevel', from: 200, to: 300 }],
      },
    ]);
  });

  it('answers a discard with the template, or with 202 if none is left, and a repeat alike', async () => {
    const kept = await dev.createTemplate('Buyer');
    await dev.commit();
    await dev.ok('DELETE', `${TEMPLATES}/${kept}`);
    const fresh = await dev.createTemplate('Seller');

    for (let round = 0; round < 2; round++) {
      const back = await dev.post(`${TEMPLATES}/${kept}/discard`, undefined, { 'idempotency-key': 'kept' });
      expect(back).toMatchObject({ status: 200, body: { roleTemplate: { name: 'Buyer' } } });
      expect(await dev.post(`${TEMPLATES}/${fresh}/discard`, undefined, { 'idempotency-key': 'fresh' })).toMatchObject({
        status: 202,
      });
      await dev.delete(`${TEMPLATES}/${kept}`);
    }
  });

  it('tells the history of a deleted template, and how it stood at a time', async () => {
    const id = await dev.createTemplate('Buyer');
    await dev.commit();
    await sleep(5);
    await dev.edit(id, { name: 'Senior buyer' });
    await sleep(5);
    await dev.ok('DELETE', `${TEMPLATES}/${id}`);

    const history = await dev.all(`${TEMPLATES}/${id}/history`);
    expect(history.map(({ type }) => type.replace('RoleTemplate', ''))).toEqual([
      'Created',
      'Committed',
      'Updated',
      'Deleted',
    ]);
    expect(history[2]).toMatchObject({
      changedBy: { userId: 100000 },
      differences: [{ field: 'name', from: 'Buyer', to: 'Senior buyer' }],
    });

    const asOf = (time) => dev.get(`${TEMPLATES}/${id}?asOf=${time}`);
    const shifted = (time, ms) => new Date(Date.parse(time) + ms).toISOString();
    const renamed = history[2].time;
    expect((await asOf(shifted(renamed, -1))).body.roleTemplate.name).toBe('Buyer');
    expect((await asOf(shifted(renamed, 2 * 3600_000).replace('Z', '+02:00'))).body.roleTemplate.name).toBe(
      'Senior buyer',
    );
    expect((await asOf(renamed)).body.roleTemplate).not.toHaveProperty('repository');
    const statuses = [shifted(history[0].time, -1), history[3].time, '2026-02-30', 'yesterday'].map(
      async (time) => (await asOf(time)).status,
    );
    expect(await Promise.all(statuses)).toEqual([404, 404, 400, 400]);
  });

  it('exports a commit as it stood, the same every time and without local ids', async () => {
    const [zeta, alpha] = [await dev.createDuty('Zeta'), await dev.createDuty('Alpha', 100)];
    await dev.createDuty('Unused');
    const [gone] = [await dev.createTemplate('Temp'), await dev.createTemplate('Buyer', {}, [zeta, alpha])];
    await dev.commit();
    await dev.ok('DELETE', `${TEMPLATES}/${gone}`);
    await dev.commit();
    const first = await dev.get(`${REPOSITORY}/bundle`);

    await dev.ok('PUT', `/system/duties/${zeta}`, { name: 'Renamed' });
    await dev.createTemplate('Later');
    await dev.commit();
    expect((await dev.get(`${REPOSITORY}/bundle?commitId=2`)).text).toBe(first.text);
    expect((await dev.get(`${REPOSITORY}/bundle?commitId=`)).status).toBe(400);
    const provenance = { key: expect.any(String), lineage: [expect.any(String)], authors: [ADMIN] };
    const duty = { ...provenance, description: null, requiredUserLevel: 200, permissions: [], conflictsWith: [] };
    expect(first.body.bundle).toEqual({
      formatVersion: 2,
      source: { logId: (await dev.events())[0].logid, company: dev.company },
      commitId: 2,
      message: 'Reviewed',
      modules: [],
      duties: [
        { ...duty, name: 'Alpha', requiredUserLevel: 100 },
        { ...duty, name: 'Unused' },
        { ...duty, name: 'Zeta' },
      ],
      roleTemplates: [
        {
          ...provenance,
          name: 'Buyer',
          description: null,
          type: 1,
          requiredUserLevel: 200,
          module: null,
          duties: ['Alpha', 'Zeta'],
        },
        { ...provenance, name: 'Temp', deleted: true, earlierAuthors: [expect.objectContaining(ADMIN)] },
      ],
    });
  });

  it('imports where the same duties have other ids, and finds no differences the second time', async () => {
    const order = await dev.createDuty('Order');
    await dev.createTemplate('Buyer', {}, [order, await dev.createDuty('Count')]);
    await dev.commit();
    await prod.createDuty('Pay salaries');
    await prod.createDuty('Order');
    const bundle = await bundleOf(dev);

    const preview = await prod.post(`${REPOSITORY}/imports`, { bundle, dryRun: true });
    expect(preview).toMatchObject({ status: 200, position: 2 });
    const apply = () => prod.post(`${REPOSITORY}/imports`, { bundle }, { 'idempotency-key': 'once' });
    const applied = await apply();
    expect(applied).toMatchObject({
      status: 201,
      body: { import: { commitId: 1, changes: preview.body.import.changes } },
    });
    expect((await apply()).text).toBe(applied.text);
    expect((await prod.all(`${TEMPLATES}/100000/duties`)).map(({ name }) => name)).toEqual(['Order', 'Count']);

    const again = await prod.post(`${REPOSITORY}/imports`, { bundle });
    expect(again).toMatchObject({ status: 201, position: applied.position, body: { import: { changes: [] } } });
  });

  it('takes back a bundle that was exported as XML', async () => {
    await dev.createTemplate('R&D <lead>', { description: 'One\r\nTwo' }, [await dev.createDuty('Order')]);
    await dev.createTemplate('Plain');
    await dev.commit();
    const xml = (await dev.get(`${REPOSITORY}/bundle?$format=xml`)).text.replace(/^<\?xml.*?>/, '');
    expect((await prod.post(`${REPOSITORY}/imports`, `<Import>${xml}</Import>`)).status).toBe(201);
    expect((await bundleOf(prod)).roleTemplates).toMatchObject((await bundleOf(dev)).roleTemplates);
  });

  it('lists every conflict, and imports nothing', async () => {
    await prod.createTemplate('Buyer', { type: 2 });
    await prod.createDuty('Order', 100);
    const bundle = {
      formatVersion: 1,
      duties: [{ name: 'Order' }, { name: 'New' }],
      roleTemplates: [{ name: 'Buyer', type: 1 }, { name: 'Fine' }],
    };

    const refused = await prod.post(`${REPOSITORY}/imports`, { bundle });
    expect(refused).toMatchObject({ status: 409, position: 2 });
    expect(refused.body.innerErrors.map(({ errorMessage }) => errorMessage.errorMessageId)).toEqual([900145, 900147]);
    expect(
      (await prod.ok('POST', `${REPOSITORY}/imports`, { bundle, dryRun: true, force: true })).import,
    ).toMatchObject({
      conflicts: [{ errorMessageId: 900147 }],
      overridden: [{ errorMessageId: 900145 }],
    });
    expect(await prod.events()).toHaveLength(2);
  });

  it('takes a change over 1 MiB whole', async () => {
    const roleTemplates = times(300, (index) => ({
      name: `T${index}`,
      description: 'x'.repeat(4000),
    }));
    const reply = await prod.post(`${REPOSITORY}/imports`, { bundle: { formatVersion: 1, roleTemplates } });
    expect(reply.status).toBe(201);
    await prod.createTemplate('Afterwards');
    expect(await prod.all(TEMPLATES)).toHaveLength(301);
  });
});
