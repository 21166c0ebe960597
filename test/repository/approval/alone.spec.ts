import { operationsIn } from '../../api/operations.js';
import type { Api } from '../../support/api.js';
import { DUTIES, REPOSITORY, TEMPLATES } from '../../support/server.js';
import { deploying, exported, importing, inForce } from '../shipping.js';
import { approve, approving, pending, useCompanies, type Company } from './companies.js';

const { company, withBuyer, ship } = useCompanies(1);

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
      await importing(ann, bundle, { force: true });
    },
    'a repeated idempotency key': async () => {
      const body = { bundle: buyer(2, { description: 'Keyed' }), force: true };
      const [first, second] = [
        await ann.post(`${REPOSITORY}/imports`, body, KEY),
        await ann.post(`${REPOSITORY}/imports`, body, KEY),
      ];
      const { commitId } = first.body.import;
      expect(second.body.import).toMatchObject({ commitId, awaitedCommitId: commitId });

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
    const deployers = operationsIn(await ann.ok('GET', '/openapi.json'))
      .filter(
        ({ method, described }) =>
          method !== 'GET' && JSON.stringify(described.security ?? '').includes('repository:deploy'),
      )
      .map(({ path }) => path);
    expect(deployers.sort()).toEqual([`${REPOSITORY}/deployments`, `${REPOSITORY}/imports`]);
  });

  it('needed only a second', async () => {
    const { commitId } = await promoting({ force: true });
    await approve(prod.cat, commitId);
    await promoting();
    expect(await pending(ann)).toEqual([]);
  });
});
