import { setTimeout as sleep } from 'node:timers/promises';
import { expectRefusal } from '../support/replies.js';
import { DUTIES, MODULES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { editDuty, inForce, shipper, summaryOf } from './shipping.js';

const server = useServer({ companies: 20, clients: [{ clientId: 'second', name: 'Second client' }] });
const ADMIN = { userId: 100000, name: 'Administrator' };
const SECOND = { userId: 100001, name: 'Second client' };

let api;
beforeEach(() => void (api = server.emptyCompany()));

const commit = (fields) => api.post(`${REPOSITORY}/commits`, { message: 'Go', ...fields });
const changes = () => api.all(`${REPOSITORY}/changes`);
const revert = (commitId, body?) => api.post(`${REPOSITORY}/commits/${commitId}/revert`, body);

it.each([
  ['duty', DUTIES, 'Duty'],
  ['module', MODULES, 'Module'],
])('gives a %s an ETag, a history, asOf, discard and restore', async (root, list, noun) => {
  const path = `${list}/100000`;
  const stale = { 'if-match': (await api.post(list, { name: 'First' })).headers.get('etag') };
  await api.commit();
  await sleep(5);
  await api.ok('PUT', path, { name: 'Second' });
  await api.commit();
  expect((await api.ok('GET', path))[root].repository).toMatchObject({ isChanged: false, isPendingDeployment: true });

  expectRefusal(await api.put(path, { name: 'Lost' }, stale), 412, 900126, `${noun} 100000`);
  expectRefusal(await api.delete(path, stale), 412, 900126);
  expect((await api.ok('POST', `${path}/restore`, { commitId: 1 }))[root].name).toBe('First');
  await api.ok('DELETE', path);
  expect((await api.ok('POST', `${path}/discard`))[root].name).toBe('Second');

  const history = await api.all(`${path}/history`);
  expect(history.map(({ type, reason }) => `${type.replace(noun, '')} ${reason}`).join()).toBe(
    'Created edit,Committed null,Updated edit,Committed null,Updated restore,Deleted edit,Created discard',
  );
  expect((await api.ok('GET', `${path}?asOf=${history[1].time}`))[root].name).toBe('First');
});

it("takes a template's whole set of duties, and all of the rules for them", async () => {
  const [order, count, approve] = [
    await api.createDuty('Order'),
    await api.createDuty('Count'),
    await api.createDuty('Approve', 300),
  ];
  const id = await api.createTemplate('Buyer', { dutyIds: [count, order, count] });
  const put = (fields) => api.put(`${TEMPLATES}/${id}`, fields);
  const held = async () => (await api.all(`${TEMPLATES}/${id}/duties`)).map(({ dutyId }) => dutyId);

  expectRefusal(await put({ dutyIds: [7] }), 400, 900104, 'dutyId 7');
  expectRefusal(await put({ dutyIds: [approve] }), 403, 109051);
  expectRefusal(await put({ dutyIds: null }), 400, 900053);
  await put({ description: 'Keeps them' });
  expect(await held()).toEqual([order, count]);

  await put({ dutyIds: [approve], requiredUserLevel: 300 });
  expect(await held()).toEqual([approve]);
  expect((await put({ dutyIds: [], requiredUserLevel: 200 })).status).toBe(200);
});

it('lists every type, with all who made each difference', async () => {
  const second = (await server.as('second')).in(api.company);
  const order = await api.createDuty('Order');
  await api.createModule('Finance');
  await api.createTemplate('Buyer');
  await editDuty(second, order, { description: 'Goods' });

  expect(await changes()).toMatchObject([
    { objectType: 'duty', objectId: 100000, name: 'Order', kind: 'created', authors: [ADMIN, SECOND] },
    { objectType: 'module', objectId: 100000, authors: [ADMIN] },
    { objectType: 'roleTemplate', objectId: 100000, authors: [ADMIN] },
  ]);
  expect(await api.all(`${REPOSITORY}/changes?$filter=ObjectType eq 'roleTemplate'`)).toHaveLength(1);

  await api.ok('POST', `${REPOSITORY}/deployments`, { commitId: await api.commit() });
  await editDuty(second, order, { name: 'Buy' });
  await api.commit();
  await editDuty(api, order, { requiredUserLevel: 100 });
  expect(await changes()).toMatchObject([{ authors: [ADMIN] }]);
  await api.commit();
  expect(await api.all(`${REPOSITORY}/pending-deployments`)).toMatchObject([
    { name: 'Buy', commitId: 3, authors: [ADMIN, SECOND] },
  ]);
});

it("pages changes and a commit's changes across types that share ids", async () => {
  for (const name of ['A', 'B', 'C'])
    await Promise.all([api.createDuty(name), api.createModule(name), api.createTemplate(name)]);
  const twoAtATime = async (path) => summaryOf(await api.all(path, 2));

  const all = summaryOf(await changes());
  expect(all).toHaveLength(9);
  expect(await twoAtATime(`${REPOSITORY}/changes`)).toEqual(all);
  expect((await twoAtATime(`${REPOSITORY}/changes?$orderby=Name`)).sort()).toEqual(all);
  expect(await twoAtATime((await commit({})).body.commit.changesLink)).toEqual(all);
});

it('takes along only what named templates cannot do without, and says so', async () => {
  const [renamed, lowered, namesake] = [
    await api.createDuty('Renamed'),
    await api.createDuty('Lowered', 300),
    await api.createDuty('New'),
  ];
  await api.commit();
  await editDuty(api, renamed, { name: 'Not reviewed' });
  await editDuty(api, lowered, { requiredUserLevel: 200 });
  await editDuty(api, namesake, { name: 'Old' });
  await api.createDuty('Unused');
  const requiredModule = { moduleId: await api.createModule('Finance') };
  const id = await api.createTemplate('Buyer', { requiredModule }, [renamed, lowered, await api.createDuty('New')]);

  const { takenAlong, dutyCount } = (await commit({ roleTemplateIds: [id] })).body.commit;
  expect(summaryOf(takenAlong)).toEqual(['module Finance', 'duty Lowered', 'duty New', 'duty Old']);
  expect(dutyCount).toBe(3);
  expect(summaryOf(await changes())).toEqual(['changed duty Not reviewed', 'created duty Unused']);

  await commit({ dutyIds: [renamed] });
  expect(summaryOf(await changes())).toEqual(['created duty Unused']);
});

it('holds reviewedAt for a duty that is taken along, in either version', async () => {
  const order = await api.createDuty('Order');
  const id = await api.createTemplate('Buyer', {}, [order]);
  const { position: reviewedAt } = await api.get(`${REPOSITORY}/changes`);
  await editDuty(api, order, { name: 'Approve' });

  expectRefusal(await commit({ roleTemplateIds: [id], reviewedAt }), 409, 900131, 'Duty Approve');
  expectRefusal(await api.post(`${REPOSITORY}/commits`, { message: 'Go', reviewedAt }), 409, 900131);
});

it('shows in each difference the names of its own time', async () => {
  const order = await api.createDuty('First name');
  const id = await api.createTemplate('Buyer', {}, [order]);
  await api.ok('POST', `${REPOSITORY}/deployments`, { commitId: await api.commit() });
  await editDuty(api, order, { name: 'Second name' });
  await api.edit(id, { dutyIds: [] });
  const namesIn = (items) => items.at(-1).differences.at(-1);

  expect(namesIn(await changes()).fromNames).toEqual(['First name']);
  await api.commit();
  await editDuty(api, order, { name: 'Third name' });
  expect(namesIn(await api.all(`${REPOSITORY}/pending-deployments`)).fromNames).toEqual(['First name']);
  expect(namesIn(await api.all(`${REPOSITORY}/commits/1/changes`)).toNames).toEqual(['First name']);
  expect(namesIn(await api.all(`${REPOSITORY}/commits/2/changes`)).fromNames).toEqual(['First name']);
  const history = await api.all(`${TEMPLATES}/${id}/history?$filter=Type eq 'RoleTemplateUpdated'`);
  expect(namesIn(history).fromNames).toEqual(['Second name']);
});

it('does not commit a role whose new duty was reviewed under a name that is not the one committed', async () => {
  const [duty, clerk] = [await api.createDuty('Approve payments'), await api.createTemplate('Clerk')];
  await api.commit();
  await editDuty(api, duty, { name: 'Read ledger' });
  const { position: reviewedAt } = await api.put(`${TEMPLATES}/${clerk}`, { dutyIds: [duty] });
  const commit = (fields = {}) => api.post(`${REPOSITORY}/commits`, { message: 'Seen', reviewedAt, ...fields });

  expectRefusal(await commit({ roleTemplateIds: [clerk] }), 409, 900139);
  await api.ok('POST', `/system/duties/${duty}/discard`);
  expectRefusal(await commit(), 409, 900131);
});

describe('a revert', () => {
  it('undoes a commit of every type in one new commit, which takes a role and its duty out of force', async () => {
    const [prod, ship] = [server.emptyCompany(), shipper(() => server.instance)];
    const read = await api.createDuty('Read');
    const [clerk, gone] = [await api.createTemplate('Clerk', {}, [read]), await api.createTemplate('Gone')];
    await api.commit();
    await ship(api, prod);
    const before = await inForce(prod);

    const pay = await api.createDuty('Pay');
    await api.createTemplate('Bad', { requiredModule: { moduleId: await api.createModule('Bank') } }, [pay]);
    await api.edit(clerk, { dutyIds: [read, pay] });
    await editDuty(api, read, { name: 'Read all' });
    await api.ok('DELETE', `${TEMPLATES}/${gone}`);
    await api.commit({ message: 'A mistake' });
    await ship(api, prod);
    await api.createTemplate('Unrelated draft');

    expect(await revert(2)).toMatchObject({
      status: 201,
      body: { commit: { commitId: 3, revertedCommitId: 2, message: 'Revert commit 2: A mistake', dutyCount: 2 } },
    });
    await ship(api, prod);
    expect([await inForce(prod), await inForce(api)]).toEqual([before, before]);
    expect(await prod.all(MODULES)).toEqual([]);
    expect(summaryOf(await changes())).toEqual(['created roleTemplate Unrelated draft']);
  });

  it('names what a later commit or an edit has touched, and goes through once those are undone', async () => {
    const [order, buyer] = [await api.createDuty('Order'), await api.createTemplate('Buyer')];
    await api.commit();
    await editDuty(api, order, { name: 'Buy' });
    await api.commit();
    await api.edit(buyer, { type: 2 });

    const refused = await revert(1);
    expectRefusal(refused, 409, 900160);
    expect(refused.body.innerErrors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Duty Buy .* commit 2\. Revert/),
      expect.stringMatching(/^Role template Buyer .* Discard/),
    ]);

    await api.ok('POST', `${TEMPLATES}/${buyer}/discard`);
    expect((await revert(2, { message: 'Mine' })).body.commit.message).toBe('Mine');
    expect((await revert(1)).status).toBe(201);
    expectRefusal(await revert(1), 409, 900160);
    expectRefusal(await revert(9), 404, 900113);
  });

  it('is refused after later commits, even if they ended at the same content', async () => {
    const [order, buyer] = [await api.createDuty('Order'), await api.createTemplate('Buyer')];
    for (const dutyIds of [[order], [], [order], []]) {
      await api.edit(buyer, { dutyIds });
      await api.commit();
    }
    expect((await revert(2)).body.innerErrors).toMatchObject([{ message: expect.stringContaining('in commit 4') }]);
  });

  it('does not take a duty from under a role that has come to hold it', async () => {
    const order = await api.createDuty('Order');
    await api.commit();
    await api.createTemplate('Draft', {}, [order]);

    const { body } = await revert(1);
    expect(body.innerErrors).toMatchObject([{ errorMessage: { errorMessageId: 900123 } }]);
  });
});
