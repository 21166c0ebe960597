import fc from 'fast-check';
import { modelSeeds, weighted } from '../../support/random.js';
import { describeOnEachLog } from '../../support/each-log.js';
import { startInstance } from '../../support/instance.js';
import { mirrorOf } from '../../support/mirror.js';
import { runCli } from '../../support/processes.js';
import { REPOSITORY, TEMPLATES } from '../../support/server.js';
import { differingIds, fits, hasClash, Model } from './model.js';

const SEEDS = modelSeeds(2);
const STEPS = 150;

const STEP = fc.record({
  kind: fc.constantFrom(
    ...weighted({
      create: 3,
      edit: 5,
      grant: 5,
      revoke: 2,
      remove: 1,
      commit: 2,
      commitSome: 3,
      deploy: 1,
      discard: 2,
      restore: 2,
      duty: 1,
      promote: 3,
      drift: 1,
    }),
  ),
  pick: fc.nat(1000),
  other: fc.nat(1000),
  name: fc.constantFrom('Buyer', 'BUYER', 'Seller', 'Picker', 'Packer', 'Auditor', 'Planner'),
  level: fc.constantFrom(200, 300, 500),
});

/** Runs one step on the service and on the model, and gives the service's reply and the model's verdict. */
async function play(dev, prod, model, { kind, pick, other, name, level }) {
  const id = 100000 + (pick % Math.max(1, model.nextId - 100000));
  const dutyId = 100000 + (other % 5);
  const commitId = Math.max(1, model.commits.length - 1 - (other % 3));
  const path = `${TEMPLATES}/${id}`;
  const withDuties = (change) => (version) => ({ ...version, dutyIds: change(version.dutyIds) });

  switch (kind) {
    case 'create':
      return [
        await dev.post(TEMPLATES, { name, requiredUserLevel: level }),
        model.create({ name, requiredUserLevel: level }),
      ];
    case 'edit': {
      const fields = other % 2 ? { name } : { requiredUserLevel: level };
      return [await dev.put(path, fields), model.edit(id, (version) => ({ ...version, ...fields }))];
    }
    case 'grant':
      return [
        await dev.post(`${path}/duties`, { dutyId }),
        model.edit(
          id,
          withDuties((ids) => [...new Set([...ids, dutyId])].sort()),
        ),
      ];
    case 'revoke': {
      const held = model.working.get(id)?.dutyIds[0];
      return [
        await dev.delete(`${path}/duties/${held ?? dutyId}`),
        held !== undefined &&
          model.edit(
            id,
            withDuties((ids) => ids.slice(1)),
          ),
      ];
    }
    case 'remove':
      return [await dev.delete(path), model.edit(id, () => undefined)];
    case 'commit':
      return [await dev.post(`${REPOSITORY}/commits`, { message: 'All' }), model.commit()];
    case 'commitSome':
      return [await dev.post(`${REPOSITORY}/commits`, { message: 'One', roleTemplateIds: [id] }), model.commit(id)];
    case 'deploy':
      return [await dev.post(`${REPOSITORY}/deployments`, { commitId }), model.deploy(commitId)];
    case 'discard':
      return [await dev.post(`${path}/discard`), model.restore(id, model.commits.length - 1)];
    case 'restore':
      return [await dev.post(`${path}/restore`, { commitId }), model.restore(id, commitId)];
    case 'duty':
      return pick % 4 === 0
        ? [await dev.delete(`/system/duties/${dutyId}`), model.setDuty(dutyId, undefined)]
        : [await dev.put(`/system/duties/${dutyId}`, { requiredUserLevel: level }), model.setDuty(dutyId, level)];
    case 'drift':
      await prod.put(path, { description: `Mended in place ${other}` });
      return [await prod.post(`${REPOSITORY}/commits`, { message: 'Hotfix', roleTemplateIds: pick % 2 ? [id] : [] })];
    default:
      return promote(dev, prod, model, commitId, pick % 3 > 0);
  }
}

async function promote(dev, prod, model, commitId, force) {
  const exported = await dev.get(`${REPOSITORY}/bundle?commitId=${commitId}`);
  if (exported.status !== 200) return [exported, commitId < model.commits.length];

  const imported = await prod.post(`${REPOSITORY}/imports`, { ...exported.body, force });
  if (imported.status !== 201) return [imported];

  const byName = (versions, dutyName) =>
    [...versions.values()].map((version) => ({ ...version, dutyIds: version.dutyIds.map(dutyName).sort() }));
  const target = mirrorOf(await prod.events());
  const shipped = byName(model.commits[commitId], (id) => `Duty ${id}`);
  expect(byName(target.deployed, (id) => target.duties.deployed.get(id).name)).toEqual(expect.arrayContaining(shipped));
  expect((await prod.post(`${REPOSITORY}/imports`, exported.body)).position).toBe(imported.position);
  return [await dev.post(`${REPOSITORY}/deployments`, { commitId }), model.deploy(commitId)];
}

/** Holds the API against a consumer of the events, and both against the rules. */
async function check(api) {
  const [events, templates, changes, pending] = await Promise.all([
    api.events(),
    api.all(TEMPLATES),
    api.all(`${REPOSITORY}/changes`),
    api.all(`${REPOSITORY}/pending-deployments`),
  ]);
  const mirror = mirrorOf(events);
  const changedIds = differingIds(mirror.working, mirror.committed);
  const pendingIds = differingIds(mirror.committed, mirror.deployed);

  const templateIds = (items) => items.flatMap((one) => (one.objectType === 'roleTemplate' ? one.objectId : []));
  expect(templateIds(changes)).toEqual(changedIds);
  expect(templateIds(pending)).toEqual(pendingIds);
  expect(templates).toMatchObject(
    [...mirror.working].sort().map(([id, { name, description, requiredUserLevel }]) => ({
      roleTemplateId: id,
      name,
      description,
      requiredUserLevel,
      status: mirror.deployed.has(id) ? 4 : 1,
      repository: { isChanged: changedIds.includes(id), isPendingDeployment: pendingIds.includes(id) },
    })),
  );

  for (const stage of ['working', 'committed', 'deployed']) {
    const versions = mirror[stage];
    const levels = new Map([...mirror.duties[stage]].map(([id, duty]) => [id, duty.requiredUserLevel]));
    expect(hasClash(versions)).toBe(false);
    expect([...versions.values()].filter((version) => !fits(version, levels))).toEqual([]);
  }
  return mirror;
}

async function everything(api) {
  const lists = [
    TEMPLATES,
    '/system/duties',
    ...['changes', 'pending-deployments', 'commits'].map((list) => `${REPOSITORY}/${list}`),
  ];
  for (const { roleTemplateId } of await api.all(TEMPLATES)) {
    lists.push(`${TEMPLATES}/${roleTemplateId}/history`, `${TEMPLATES}/${roleTemplateId}/duties`);
  }
  return [await api.ok('GET', `${REPOSITORY}/bundle`), ...(await Promise.all(lists.map((list) => api.all(list))))];
}

const plain = (versions) => JSON.parse(JSON.stringify(Object.fromEntries(versions)));

describeOnEachLog('random work on the repository', (log) => {
  it.each(SEEDS)(
    'keeps to the model, seed %d',
    async (seed) => {
      const companies = [`DEV${seed}`, `PROD${seed}`];
      const instance = await startInstance({ ...log.env, ROLEBOOK_COMPANIES: companies.join() });
      const [dev, prod] = companies.map((company) => instance.api.in(company));
      const model = new Model();
      for (const [index, level] of [100, 200, 200, 300, 500].entries()) {
        model.dutyLevels.set(await dev.createDuty(`Duty ${100000 + index}`, level), level);
      }

      const accepted = new Set();
      const steps = fc.sample(STEP, {
        seed: seed + (log.name === 'EventStoreDB' ? 100 : 0),
        numRuns: STEPS,
        unbiased: true,
      });
      for (const step of steps) {
        const [reply, mustAccept] = await play(dev, prod, model, step);
        expect(reply.status).toBeLessThan(500);
        if (mustAccept !== undefined)
          expect({ step, isAccepted: reply.status < 300 }).toEqual({ step, isAccepted: mustAccept });
        if (mustAccept) accepted.add(step.kind);

        const mirror = await check(dev);
        for (const stage of ['working', 'committed', 'deployed'])
          expect(plain(mirror[stage])).toEqual(plain(model[stage]));
        if (step.kind === 'promote' || step.kind === 'drift') await check(prod);
      }
      // A further seed may miss a kind of step by chance.
      if (seed <= 2)
        expect([...accepted]).toEqual(expect.arrayContaining(['grant', 'commitSome', 'discard', 'restore', 'promote']));

      const live = [await everything(dev), await everything(prod)];
      expect(await runCli(['rebuild'], instance.env)).toMatchObject({ code: 0 });
      expect([await everything(dev), await everything(prod)]).toEqual(live);
      await instance.stop();
    },
    180_000,
  );
});
