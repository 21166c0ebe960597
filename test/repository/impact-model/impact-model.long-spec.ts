import { ApprovalAwaited } from '#client';
import { modelSeeds, Random } from '../../support/random.js';
import { createUser, VIOLATIONS } from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { REPOSITORY, useServer } from '../../support/server.js';
import { shipper, summaryOf } from '../shipping.js';
import { assignSomeone, changeSomeone, edit } from './changes.js';
import { differenceBetween, keyOf, observe } from './observed.js';

const SEEDS = modelSeeds(4);
const ROUNDS = 16;

// The target of every second seed needs approvals.
const server = useServer({
  companies: 2 * SEEDS.length,
  clients: [{ clientId: 'approver' }],
  env: { ROLEBOOK_APPROVAL_COMPANIES: SEEDS.flatMap((seed) => (seed % 2 ? [] : `C${2 * seed}`)).join() },
});
const ship = shipper(() => server.instance);
const met = new Set<string>();

/** `shown` is the impact beforehand, and `deploy` must be refused without force just where that has a violation. */
async function expectAsShown(way: string, api: Api, shown, deploy: (force: boolean) => Promise<unknown>) {
  const before = await observe(api);
  if (shown.newViolations > 0) await expect(deploy(false)).rejects.toThrow(/violations|Conflicts/);
  await deploy(shown.newViolations > 0);

  const after = await observe(api);
  expect({ ...shown, violations: shown.violations.map(keyOf).sort() }).toEqual(differenceBetween(before, after));
  expect((await api.all(VIOLATIONS)).map(keyOf).sort()).toEqual(after.violations);

  if (shown.newViolations > 0) met.add(`${way}: a violation`);
  for (const [index, { userId, from, until, awaits }] of shown.users.entries()) {
    if (from) met.add('a later start');
    if (until) met.add('an end');
    if (awaits) met.add('a user on leave');
    if (shown.users[index - 1]?.userId === userId) met.add('two periods of one user');
  }
  for (const { gainedDutyCount, lostDutyCount, gainedPermissionCount, lostPermissionCount } of shown.users) {
    if (gainedDutyCount > 0) met.add(`${way}: a gain`);
    if (lostDutyCount > 0) met.add(`${way}: a loss`);
    if (gainedDutyCount + lostDutyCount === 0) met.add('permissions alone');
    if (gainedDutyCount > 0 && gainedPermissionCount === 0) met.add('a duty that brings no permission');
    if (lostDutyCount > 0 && lostPermissionCount === 0) met.add('a duty that takes no permission');
  }
}

async function deployIn(api: Api, commitId: number) {
  const { impact } = await api.ok('GET', `${REPOSITORY}/impact?commitId=${commitId}`);
  const listed = await api.all(`${REPOSITORY}/commits/${commitId}/pending-deployments`);
  await expectAsShown('deployment', api, impact, async (force) => {
    const { deployment } = await api.ok('POST', `${REPOSITORY}/deployments`, { commitId, force });
    expect(summaryOf(listed)).toHaveLength(deployment.templateCount + deployment.dutyCount);
  });
}

async function promoteTo(prod: Api, dev: Api, commitId: number) {
  const { impact, awaitedCommitId } = await ship(dev, prod, { commitId, dryRun: true });
  await expectAsShown(awaitedCommitId ? 'approval' : 'promotion', prod, impact, async (force) => {
    const stopped = await ship(dev, prod, { commitId, force }).catch((error) =>
      error instanceof ApprovalAwaited ? error : Promise.reject(error),
    );
    if (!awaitedCommitId) return expect(stopped.impact).toEqual(impact);

    const approver = (await server.as('approver')).in(prod.company!);
    expect((await approver.ok('GET', `${REPOSITORY}/impact?commitId=${stopped.commitId}`)).impact).toEqual(impact);
    await approver.ok('POST', `${REPOSITORY}/commits/${stopped.commitId}/approvals`);
    expect((await ship(dev, prod, { commitId, force })).impact).toEqual(impact);
  });
}

it.each(SEEDS)(
  'shows beforehand the difference in grants and violations afterwards, with seed %i',
  async (seed) => {
    const random = new Random(`impact ${seed}`);
    const [dev, prod] = [server.emptyCompany(), server.emptyCompany()];
    for (const kind of ['duty', 'role'] as const) for (let count = 0; count < 7; count++) await edit(random, dev, kind);
    for (const api of [dev, prod]) {
      for (let count = 0; count < 5; count++)
        await createUser(api, `user${count}`, { userLevel: random.pick([200, 300]) });
    }

    let commitId = 0;
    for (let round = 0; round < ROUNDS; round++) {
      for (let commits = random.between(1, 2); commits > 0; commits--) {
        for (let count = random.between(1, 4); count > 0; count--) await edit(random, dev);
        await dev.post(`${REPOSITORY}/commits`, { message: 'Reviewed' });
      }
      commitId = Math.max(commitId, 1, (await dev.all(`${REPOSITORY}/commits`)).length - random.pick([0, 0, 1]));
      await deployIn(dev, commitId);
      if (round === 0 || random.chance(0.7)) await promoteTo(prod, dev, commitId);

      for (const api of [dev, prod]) {
        for (let count = round === 0 ? 14 : 2; count > 0; count--)
          if (await assignSomeone(random, api)) met.add('a refused assignment');
        await changeSomeone(random, api);
      }
    }
  },
  120_000,
);

it('has reached every case', () => {
  const ofEachWay = ['deployment', 'promotion', 'approval'].flatMap((way) =>
    ['a gain', 'a loss', 'a violation'].map((what) => `${way}: ${what}`),
  );
  const others = [
    'permissions alone',
    'a duty that brings no permission',
    'a duty that takes no permission',
    'a refused assignment',
    'a later start',
    'an end',
    'a user on leave',
    'two periods of one user',
  ];
  expect([...ofEachWay, ...others].filter((label) => !met.has(label))).toEqual([]);
});
