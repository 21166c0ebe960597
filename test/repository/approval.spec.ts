import { ApprovalAwaited, promote, RolebookClient } from '#client';
import { assign, createUser, setConflicts } from '../support/access.js';
import type { Api } from '../support/api.js';
import { expectRefusal } from '../support/replies.js';
import { ALL_PERMISSIONS, DUTIES, secretOf, TEMPLATES, useServer } from '../support/server.js';
import { editDuty, exported, idsOf, importing, inForce, REPOSITORY, summaryOf, V2 } from './shipping.js';

const COMPANIES = 50;
const server = useServer({
  companies: COMPANIES,
  clients: [
    ...['ann', 'bob', 'cat', 'pipeline'].map((clientId) => ({ clientId })),
    { clientId: 'ann-elsewhere', userId: 100001 },
    { clientId: 'unapproving', permissions: ALL_PERMISSIONS.filter((one) => one !== 'repository:approve') },
  ],
  env: { ROLEBOOK_APPROVAL_COMPANIES: Array.from({ length: COMPANIES / 2 }, (_, index) => `c${index + 1}`).join() },
});

type Who = 'ann' | 'bob' | 'cat' | 'pipeline';
type Company = Record<Who, Api>;

const logins = {} as Company;
beforeAll(async () => {
  for (const who of ['ann', 'bob', 'cat', 'pipeline']) logins[who] = await server.as(who);
});

const taken = { guarded: 0, plain: COMPANIES / 2 };
const company = (kind: keyof typeof taken) => {
  const name = `C${++taken[kind]}`;
  return Object.fromEntries(Object.entries(logins).map(([who, api]) => [who, api.in(name)])) as Company;
};

const approving = (api: Api, commitId, body?) => api.post(`${REPOSITORY}/commits/${commitId}/approvals`, body);
const approve = (api: Api, commitId) => api.ok('POST', `${REPOSITORY}/commits/${commitId}/approvals`);
const deploying = (api: Api, commitId, force?) => api.post(`${REPOSITORY}/deployments`, { commitId, force });
const deploy = (api: Api, commitId) => api.ok('POST', `${REPOSITORY}/deployments`, { commitId });
const pending = (api: Api) => api.all(`${REPOSITORY}/pending-deployments?${V2}`);

/** Gives the promotion, or the approval that it awaits. */
function ship(who: Who, from: Company, to: Company, options = {}) {
  const login = { url: server.instance.url, clientId: who, clientSecret: secretOf(who) };
  const [source, target] = [from, to].map(({ ann: { company } }) => new RolebookClient({ ...login, company }));
  return promote(source, target, options).catch((error) =>
    error instanceof ApprovalAwaited ? error : Promise.reject(error),
  );
}

async function withBuyer(kind: keyof typeof taken) {
  const made = company(kind);
  const order = await made.ann.createDuty('Order');
  const buyer = await made.ann.createTemplate('Buyer', {}, [order]);
  await made.ann.commit();
  return { ...made, order, buyer };
}

describe('an approval', () => {
  it('lets a commit be deployed, is shown with it, and keeps its comment from the feed', async () => {
    const { ann, bob } = await withBuyer('guarded');
    const commit = async () => (await ann.ok('GET', `${REPOSITORY}/commits/1?${V2}`)).commit;
    expectRefusal(await deploying(ann, 1, true), 409, 900263, 'commit 1');
    expect(await commit()).toMatchObject({ awaitsApproval: true, approvals: [] });

    const reply = await approving(bob, 1, { approval: { comment: 'Agreed in private' } });
    const approval = { commitId: 1, approvedBy: { userId: 100002, name: 'bob' }, comment: 'Agreed in private' };
    expect(reply).toMatchObject({ status: 201, body: { approval } });
    expect(await approving(bob, 1)).toMatchObject({ status: 201, body: reply.body, position: reply.position });
    expect(await commit()).toMatchObject({ awaitsApproval: false, approvals: [approval] });
    expect((await ann.events()).at(-1)).toMatchObject({ type: 'CommitApproved', subject: 'repository/commits/1' });
    expect(JSON.stringify(await ann.events())).not.toContain('private');

    await deploy(ann, 1);
    expect(await inForce(ann)).toEqual({ Buyer: ['Order 200'] });
  });

  it('is refused to whoever made the commit, under any client, and to every author since what is deployed', async () => {
    const { ann, bob, cat, pipeline, buyer } = await withBuyer('guarded');
    expectRefusal(await approving(ann, 1), 403, 900260);
    expectRefusal(await approving((await server.as('ann-elsewhere')).in(ann.company!), 1), 403, 900260);
    expectRefusal(await approving((await server.as('unapproving')).in(ann.company!), 1), 403, 900022);
    expectRefusal(await approving(bob, 9), 404, 900113);

    await bob.edit(buyer, { description: 'Buys' });
    await pipeline.commit();
    await pipeline.createTemplate('Other');
    await pipeline.commit();
    expectRefusal(await approving(ann, 3), 403, 900261);
    expectRefusal(await approving(bob, 3), 403, 900261, 'role template Buyer');

    await approve(cat, 3);
    await deploy(ann, 3);
    await cat.edit(buyer, { description: 'Buys goods' });
    await approve(ann, await cat.commit());
  });

  it('is of all that the commit would put in force, which is listed against what is deployed', async () => {
    const { ann, bob, buyer, order } = await withBuyer('guarded');
    await editDuty(ann, order, { permissions: ['order:place'] });
    await ann.createTemplate('Gone');
    await ann.commit();
    await ann.ok('DELETE', `${TEMPLATES}/${buyer + 1}`);
    await ann.commit();
    await ann.edit(buyer, { name: 'Later' });
    await ann.commit();

    const due = (id) => bob.all(`${REPOSITORY}/commits/${id}/pending-deployments`);
    expect(summaryOf(await due(3))).toEqual(['created duty Order', 'created roleTemplate Buyer']);
    expect((await due(3))[0]).toMatchObject({ commitId: 2, authors: [{ name: 'ann' }] });
    await approve(bob, 3);
    for (const other of [1, 2, 4]) expectRefusal(await deploying(ann, other), 409, 900263);
    await deploy(ann, 3);
    expect([await due(2), summaryOf(await due(4))]).toEqual([[], ['changed roleTemplate Later']]);
    expectRefusal(await approving(bob, 2), 409, 900262);
  });

  it('does not cover a later commit that takes back a part of it', async () => {
    const { ann, bob, order } = await withBuyer('guarded');
    await editDuty(ann, order, { permissions: ['vault:open'] });
    const clerk = await ann.createTemplate('Clerk');
    await approve(bob, await ann.commit());
    await deploy(ann, 2);

    await editDuty(ann, order, { permissions: [] });
    await ann.edit(clerk, { dutyIds: [order] });
    await approve(bob, await ann.commit());
    await editDuty(ann, order, { permissions: ['vault:open'] });
    expectRefusal(await deploying(ann, await ann.commit()), 409, 900263);

    await editDuty(ann, order, { permissions: [] });
    await deploy(ann, await ann.commit());
  });

  it("stops counting if a deployment makes the approver's own change due", async () => {
    const { ann, bob, cat, pipeline, buyer, order } = await withBuyer('guarded');
    await approve(bob, 1);
    await deploy(ann, 1);
    await ann.edit(buyer, { dutyIds: [] });
    await approve(bob, await ann.commit());
    await cat.edit(buyer, { dutyIds: [order] });
    await cat.commit();
    await pipeline.createTemplate('Other');
    await approve(cat, await pipeline.commit());

    await deploy(ann, 2);
    expectRefusal(await deploying(cat, 4), 409, 900263);
  });
});

describe('a promotion', () => {
  it('stops at committed, records nothing, and deploys when it is run again after the approval', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    const changes = ['created duty Order', 'created roleTemplate Buyer'];
    expect(await ship('pipeline', dev, prod, { dryRun: true })).toMatchObject({ awaitedCommitId: 1, conflicts: [] });

    for (const targetCommitId of [1, null]) {
      const stopped = await ship('pipeline', dev, prod);
      expect(stopped).toMatchObject({ name: 'ApprovalAwaited', commitId: 1, promotion: { targetCommitId } });
      expect(summaryOf(stopped.promotion.objectChanges)).toEqual(changes);
      expect(stopped.promotion.objectChanges[1].authors).toEqual([{ userId: 100001, name: 'ann' }]);
    }
    expect([await inForce(prod.ann), await inForce(dev.ann)]).toEqual([{}, {}]);
    expect((await prod.ann.events()).filter(({ type }) => type === 'BundleImported')).toHaveLength(1);

    expectRefusal(await approving(prod.pipeline, 1), 403, 900260);
    expectRefusal(await approving(prod.ann, 1), 403, 900261);
    await approve(prod.bob, 1);
    expect(summaryOf((await ship('pipeline', dev, prod)).objectChanges)).toEqual(changes);
    expect([await inForce(prod.ann), await pending(prod.ann), await pending(dev.ann)]).toEqual([
      { Buyer: ['Order 200'] },
      [],
      [],
    ]);

    const { length } = await prod.ann.events();
    expect(await ship('pipeline', dev, prod)).toMatchObject({ objectChanges: [], awaitedCommitId: null });
    expect(await prod.ann.events()).toHaveLength(length);
  });

  it('bars the authors of source commits that the target never saw', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await dev.bob.edit(dev.buyer, { description: 'Buys' });
    await editDuty(dev.bob, dev.order, { description: 'Orders' });
    await dev.bob.commit();
    await ship('pipeline', dev, prod);
    for (const author of [prod.ann, prod.bob]) expectRefusal(await approving(author, 1), 403, 900261);
    await approve(prod.cat, 1);
  });

  it('deploys the approved commit though the target has made another since, and leaves that one pending', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await ship('pipeline', dev, prod);
    await prod.cat.createTemplate('Local');
    await prod.cat.commit();
    await approve(prod.bob, 1);
    await ship('pipeline', dev, prod);
    expect(summaryOf(await pending(prod.ann))).toEqual(['created roleTemplate Local']);
  });

  it('needs no approval if it puts nothing new in force', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await ship('pipeline', dev, prod);
    await dev.ann.ok('POST', `${REPOSITORY}/commits/1/revert`);
    expect(await ship('pipeline', dev, prod)).toMatchObject({ commitId: 2, awaitedCommitId: null });
    expect(await pending(prod.ann)).toEqual([]);
  });

  it('needs force for a violation, before the approval and after it', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    const pay = await dev.ann.createDuty('Pay');
    await dev.ann.createTemplate('Payer', {}, [pay]);
    await dev.ann.commit();
    await ship('pipeline', dev, prod);
    await approve(prod.bob, 1);
    await ship('pipeline', dev, prod);
    const userId = await createUser(prod.ann, 'both');
    for (const { roleId } of await prod.ann.all('/system/roles')) await assign(prod.ann, userId, roleId);

    await setConflicts(dev.ann, pay, [dev.order]);
    await dev.ann.commit();
    await expect(ship('pipeline', dev, prod)).rejects.toMatchObject({ errorMessageId: 900143 });
    expect(await ship('pipeline', dev, prod, { force: true })).toMatchObject({
      commitId: 2,
      promotion: { impact: { newViolations: 1 } },
    });
    await approve(prod.bob, 2);
    await expect(ship('pipeline', dev, prod)).rejects.toMatchObject({ errorMessageId: 900143 });
    await ship('pipeline', dev, prod, { force: true });
    expect(await prod.ann.all('/system/segregation-violations')).toHaveLength(1);
  });

  it('from a company that needs approvals sends nothing that is not approved there', async () => {
    const [dev, prod] = [await withBuyer('guarded'), company('plain')];
    await dev.ann.edit(dev.buyer, { dutyIds: [] });
    await dev.ann.commit();
    expect(await ship('pipeline', dev, prod, { dryRun: true })).toMatchObject({ sourceAwaitsApproval: true });
    expect(await ship('pipeline', dev, prod, { force: true })).toMatchObject({
      name: 'ApprovalAwaited',
      commitId: 2,
      promotion: undefined,
    });
    expect(await prod.ann.events()).toEqual([]);

    await approve(dev.bob, 2);
    await ship('pipeline', dev, prod);
    expect([await inForce(prod.ann), await pending(dev.ann)]).toEqual([{ Buyer: [] }, []]);
    expect(await ship('pipeline', dev, prod, { commitId: 1, force: true })).toMatchObject({ name: 'ApprovalAwaited' });
  });
});

describe('an import', () => {
  const HAND_WRITTEN = {
    formatVersion: 2,
    roleTemplates: [{ name: 'Buyer', authors: [{ userId: 7, name: 'Someone' }] }],
  };

  it('of version 1 is refused whole unless it can deploy', async () => {
    const { ann, bob } = company('guarded');
    const bundle = {
      formatVersion: 1,
      duties: [{ name: 'Order' }],
      roleTemplates: [{ name: 'Buyer', duties: ['Order'] }],
    };
    const inVersion1 = (options = {}) => ann.post(`${REPOSITORY}/imports`, { bundle, ...options });
    expect((await inVersion1()).body).toMatchObject({
      httpStatusCode: 409,
      innerErrors: [{ errorMessage: { errorMessageId: 900264 } }],
    });
    expect(idsOf((await inVersion1({ dryRun: true })).body.import.conflicts)).toEqual([900264]);
    expect(await ann.events()).toEqual([]);

    await importing(ann, bundle);
    await approve(bob, 1);
    expect((await inVersion1()).status).toBe(201);
    expect(await inForce(ann)).toEqual({ Buyer: ['Order 200'] });
  });

  it("under others' names bars its importer, though someone else edits and commits it", async () => {
    const { ann, bob, cat } = company('guarded');
    await importing(ann, HAND_WRITTEN, { stage: 'working' });
    await bob.edit(100000, { description: 'Buys' });
    expectRefusal(await approving(ann, await bob.commit()), 403, 900261);
    await approve(cat, 1);
  });

  it("under others' names bars its importer in the companies that follow, until it is in force there", async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    const forged = await exported(dev.ann);
    const [{ lineage }] = forged.roleTemplates;
    Object.assign(forged.roleTemplates[0], { requiredUserLevel: 300, lineage: [lineage[0].replace('@1', '@2')] });
    expect((await importing(dev.cat, forged, { force: true })).status).toBe(201);
    await dev.ann.edit(dev.buyer, { description: 'Buys' });
    await dev.ann.commit();

    await ship('pipeline', dev, prod);
    expectRefusal(await approving(prod.cat, 1), 403, 900261);
    await approve(prod.bob, 1);
    await ship('pipeline', dev, prod);

    await dev.ann.edit(dev.buyer, { description: 'Buys goods' });
    await dev.ann.commit();
    await approve(prod.cat, (await ship('pipeline', dev, prod)).commitId);
  });
});

describe('one person alone, with every permission,', () => {
  let dev: Awaited<ReturnType<typeof withBuyer>>, prod: Company, ann: Api;
  const versions = async () => (await ann.events()).filter(({ type }) => type.endsWith('Deployed'));
  const KEY = { 'idempotency-key': 'once' };
  const promoting = (options = {}) => ship('ann', dev, prod, options);

  // In force: commit 2 of DEV, which took a duty from Buyer, and a role of PROD's own.
  beforeAll(async () => {
    [dev, prod] = [await withBuyer('plain'), company('guarded')];
    ({ ann } = prod);
    await ann.createTemplate('Local');
    await ann.commit();
    await promoting();
    await dev.ann.edit(dev.buyer, { dutyIds: [] });
    await dev.ann.commit();
    await approve(prod.bob, (await promoting()).commitId);
    await promoting();
    expect(await inForce(ann)).toEqual({ Buyer: [], Local: [] });
  });

  const buyer = (formatVersion, more = {}) => ({
    formatVersion,
    duties: [{ name: 'Order' }],
    roleTemplates: [{ name: 'Buyer', duties: ['Order'], ...more }],
  });
  const lastCommitId = async () => (await ann.all(`${REPOSITORY}/commits`)).length;
  let level = 200;
  const raiseInDev = async () => {
    await dev.ann.edit(dev.buyer, { requiredUserLevel: ++level });
    await dev.ann.commit();
  };

  const ROUTES: Record<string, () => Promise<unknown>> = {
    'a commit': async () => void (await ann.createTemplate('New'), await ann.commit()),
    'a change to a duty': async () =>
      void (await ann.ok('PUT', `${DUTIES}/100000`, { permissions: ['a:b'] }), await ann.commit()),
    'a revert': () => ann.ok('POST', `${REPOSITORY}/commits/3/revert`),
    'a restore': async () =>
      void (await ann.ok('POST', `${TEMPLATES}/100001/restore`, { commitId: 2 }), await ann.commit()),
    'a forced promotion': async () => void (await raiseInDev(), await promoting({ force: true })),
    'a promotion': async () => void (await raiseInDev(), await promoting()),
    'a promotion by stages': async () => {
      await raiseInDev();
      for (const stage of ['working', 'committed', 'deployed']) await promoting({ stage });
    },
    'keep-newer': async () => void (await raiseInDev(), await promoting({ keepNewer: true })),
    'a prune': () => promoting({ prune: true, force: true }),
    'an older commit': () => promoting({ commitId: 1, force: true }),
    'an edited export': async () => {
      const bundle = await exported(ann);
      const roleTemplates = bundle.roleTemplates.map((entry) => ({
        ...entry,
        description: 'Edited',
        authors: [{ userId: 7 }],
      }));
      await importing(ann, { ...bundle, roleTemplates }, { force: true });
    },
    "an import of the company's own export": async () => {
      await ann.createTemplate('Own');
      await ann.commit();
      await importing(ann, await exported(ann), { force: true });
    },
    'a hand-written bundle': () => importing(ann, buyer(2, { authors: [{ userId: 7 }] }), { force: true }),
    'a format 1 bundle': async () => {
      const bundle = buyer(1, { description: 'Format 1' });
      expect((await ann.post(`${REPOSITORY}/imports`, { bundle, force: true })).status).toBe(409);
      await importing(ann, bundle, { force: true });
    },
    'a repeated idempotency key': async () => {
      const body = { bundle: buyer(2, { description: 'Keyed' }), force: true };
      const [first, second] = [
        await ann.post(`${REPOSITORY}/imports?${V2}`, body, KEY),
        await ann.post(`${REPOSITORY}/imports?${V2}`, body, KEY),
      ];
      const { commitId } = first.body.import;
      expect(second.body.import).toMatchObject({ commitId, awaitedCommitId: commitId });
      expect((await ann.post(`${REPOSITORY}/imports`, body, KEY)).status).toBeGreaterThanOrEqual(409);

      // Nor does she get anywhere with the key of somebody's approval.
      await prod.bob.post(`${REPOSITORY}/commits/3/approvals`, {}, KEY);
      expect((await ann.post(`${REPOSITORY}/commits/${commitId}/approvals`, {}, KEY)).status).toBeGreaterThanOrEqual(
        403,
      );
    },
  };

  it.each(Object.keys(ROUTES))('moves no deployed version by %s', async (route) => {
    const [before, commitsBefore] = [await versions(), await lastCommitId()];
    await ROUTES[route]();
    const commits = await lastCommitId();
    expect(commits).toBeGreaterThan(commitsBefore);
    expect(await pending(ann)).not.toEqual([]);

    for (let id = 1; id <= commits; id++) {
      expect((await approving(ann, id)).status).toBe(403);
      await deploying(ann, id, true);
    }
    await promoting({ force: true });
    expect(await versions()).toEqual(before);
  });

  it('has tried every route that can', async () => {
    const { paths } = await ann.ok('GET', '/openapi.json');
    const deployers = Object.entries<Record<string, object>>(paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, { security }]: [string, { security?: object }]) =>
        method !== 'get' && JSON.stringify(security ?? '').includes('repository:deploy') ? path : [],
      ),
    );
    expect(deployers.sort()).toEqual([`${REPOSITORY}/deployments`, `${REPOSITORY}/imports`]);
  });

  it('needed only a second', async () => {
    const { commitId } = await promoting({ force: true });
    await approve(prod.cat, commitId);
    await promoting();
    expect(await pending(ann)).toEqual([]);
  });
});
