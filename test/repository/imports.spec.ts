import { randomUUID } from 'node:crypto';
import { promote } from '#client';
import { expectRefusal, namesOf, positionOf } from '../support/replies.js';
import { DUTIES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { editDuty, exported, idsOf, importing, inForce, inFormat1, shipper, summaryOf } from './shipping.js';

const server = useServer({
  companies: 162,
  clients: [
    { clientId: 'second', name: 'Second client' },
    { clientId: 'reviewer', permissions: ['templates:read', 'repository:read'] },
    { clientId: 'writer', permissions: ['templates:write', 'repository:commit', 'repository:deploy'] },
  ],
});
const ship = shipper(() => server.instance);
const [CLERK, PAY] = [100000, 100000];

let dev, test, prod;
beforeEach(async () => {
  [dev, test, prod] = [server.emptyCompany(), server.emptyCompany(), server.emptyCompany()];
  await dev.createTemplate('Clerk', {}, [await dev.createDuty('Pay')]);
  await dev.commit({ message: 'First roles' });
});

const described = async (api, description, isCommitted = true) => {
  await api.edit(CLERK, { description });
  if (isCommitted) await api.commit();
};

const asImportedByAdmin = (entry) => ({ ...entry, importers: [{ userId: 100000, importId: expect.any(String) }] });

const byName = async (from, to) => to.ok('POST', `${REPOSITORY}/imports`, { bundle: inFormat1(await exported(from)) });

describe('lineage', () => {
  beforeEach(async () => {
    await ship(dev, test);
    await ship(test, prod);
  });

  // What happens without an option, with keepNewer, and the description that force leaves.
  it.each([
    ['a descendant, by another way than its ancestor came', () => described(dev, 'New'), [], [], 'New'],
    ['an ancestor of what the target changed itself', () => described(prod, 'Own'), [900144], 'kept', null],
    [
      'an ancestor of what the target was given',
      () => described(test, 'Given').then(() => ship(test, prod)),
      [900146],
      'kept',
      null,
    ],
    ['unchanged beside an uncommitted edit', () => described(prod, 'Draft', false), [900144], 'kept', null],
    [
      'changed on both sides',
      () => described(dev, 'New').then(() => described(prod, 'Own')),
      [900144],
      [900144],
      'New',
    ],
    [
      'changed beside an uncommitted edit',
      () => described(dev, 'New').then(() => described(prod, 'Draft', false)),
      [900144],
      [900144],
      'New',
    ],
  ])('judges an entry that is %s', async (_, prepare, plain, keeping, forced) => {
    await prepare();
    expect(idsOf((await ship(dev, prod, { dryRun: true })).conflicts)).toEqual(plain);
    const { conflicts, kept } = await ship(dev, prod, { dryRun: true, keepNewer: true });
    expect(kept.length > 0 && conflicts.length === 0 ? 'kept' : idsOf(conflicts)).toEqual(keeping);

    await ship(dev, prod, { force: true });
    expect((await prod.template(CLERK)).description).toBe(forced);
    await described(dev, 'Rolled forward');
    expect((await ship(dev, prod)).objectChanges).toMatchObject([{ kind: 'changed' }]);
  });

  it('ships the rest while it keeps what is newer, and goes on listing that', async () => {
    await described(prod, 'Own');
    await editDuty(dev, PAY, { name: 'Pay out' });
    await dev.commit();

    for (const changes of [['changed duty Pay out'], []]) {
      const { objectChanges, kept } = await ship(dev, prod, { keepNewer: true });
      expect([summaryOf(objectChanges), summaryOf(kept)]).toEqual([changes, ['roleTemplate Clerk']]);
    }
  });

  it("takes a target's fix back to the source, and goes on from it", async () => {
    await described(prod, 'Hotfix');
    await ship(prod, dev);
    await described(dev, 'Hotfix, improved');
    await ship(dev, prod);
    expect((await prod.template(CLERK)).description).toBe('Hotfix, improved');
  });

  it('learns of a change that was made and undone, so that nobody ships the half of it', async () => {
    await described(dev, 'Mistake');
    await ship(dev, test);
    await described(dev, null);
    expect((await ship(dev, prod)).objectChanges).toEqual([]);
    expect(idsOf((await ship(test, prod, { dryRun: true })).conflicts)).toEqual([900146]);
  });

  it('does not bring in a role that was deleted before the target ever had it', async () => {
    const shortLived = await dev.createTemplate('Short-lived');
    await dev.commit();
    await ship(dev, test);
    await dev.ok('DELETE', `${TEMPLATES}/${shortLived}`);
    await dev.commit();
    await ship(dev, prod);

    expect(idsOf((await ship(test, prod, { dryRun: true })).conflicts)).toEqual([900146]);
    expect(namesOf(await prod.all(TEMPLATES))).toEqual(['Clerk']);
  });

  it("counts a prune as the target's own change", async () => {
    await test.createTemplate('Extra');
    await test.commit();
    await ship(test, prod);
    await ship(dev, prod, { prune: true });
    expect(idsOf((await ship(test, prod, { dryRun: true })).conflicts)).toEqual([900144]);
  });
});

it.each([
  ['the same', 200, {}],
  ['other', 100, { force: true }],
])('still knows a duty that has adopted a key, with %s content, where it was shipped before', async (_, level, how) => {
  await test.createDuty('Pay', level);
  await test.commit();
  await ship(test, prod);
  expect(idsOf((await ship(dev, test, { dryRun: true })).conflicts)).toEqual(level === 200 ? [] : [900145]);
  await ship(dev, test, how);
  await editDuty(dev, PAY, { name: 'Pay out' });
  await dev.commit();
  await ship(dev, test);

  await ship(test, prod);
  expect(namesOf(await prod.all(DUTIES))).toEqual(['Pay out']);
});

describe('format 2', () => {
  it('has every committed object with its key, lineage and authors, the same on every export', async () => {
    const spare = await dev.createDuty('Spare');
    await dev.commit();
    await dev.ok('DELETE', `${DUTIES}/${spare}`);
    await dev.commit({ message: 'Tidy up' });
    const first = await dev.get(`${REPOSITORY}/bundle`);
    await editDuty(dev, PAY, { name: 'Later' });
    await dev.commit();

    expect((await dev.get(`${REPOSITORY}/bundle?commitId=3`)).text).toBe(first.text);
    const { source } = first.body.bundle;
    const admin = { userId: 100000, name: 'Administrator' };
    const stamp = (commitId) => `${source.logId.slice(-12)}/${dev.company}@${commitId}`;
    const known = (commitId) => ({ key: expect.any(String), lineage: [stamp(commitId)], authors: [admin] });
    expect(first.body.bundle).toEqual({
      formatVersion: 2,
      source,
      commitId: 3,
      message: 'Tidy up',
      modules: [],
      duties: [
        { ...known(1), name: 'Pay', description: null, requiredUserLevel: 200, permissions: [], conflictsWith: [] },
        { ...known(3), name: 'Spare', deleted: true, earlierAuthors: [{ ...admin, upTo: stamp(2) }] },
      ],
      roleTemplates: [
        {
          ...known(1),
          name: 'Clerk',
          description: null,
          type: 1,
          requiredUserLevel: 200,
          module: null,
          duties: ['Pay'],
        },
      ],
    });
  });

  it('comes back from XML as it went', async () => {
    await editDuty(dev, PAY, { name: 'Pay <all> & sundry' });
    await dev.commit();
    const xml = (await dev.get(`${REPOSITORY}/bundle?$format=xml`)).text.replace(/^<\?xml.*?>/, '');
    expect((await prod.post(`${REPOSITORY}/imports`, `<Import>${xml}</Import>`)).status).toBe(201);
    expect((await exported(prod)).roleTemplates).toEqual((await exported(dev)).roleTemplates.map(asImportedByAdmin));
    expect((await ship(dev, prod)).objectChanges).toEqual([]);
  });

  it('carries the message, and everyone who made the difference, through two companies', async () => {
    await ship(dev, test);
    await ship(test, prod);
    await described((await server.as('second')).in(dev.company), 'By the second');
    await dev.edit(CLERK, { type: 2 });
    await dev.commit({ message: 'Why it changed' });
    await ship(dev, test);
    const { targetCommitId, objectChanges } = await ship(test, prod);

    const { commit } = await prod.ok('GET', `${REPOSITORY}/commits/${targetCommitId}`);
    expect(commit).toMatchObject({ message: 'Why it changed', source: { company: test.company, commitId: 2 } });
    for (const { authors } of [commit, commit.changes[0], objectChanges[0]]) {
      expect(namesOf(authors)).toEqual(['Administrator', 'Second client']);
    }

    await described(dev, 'By the admin alone');
    expect(namesOf((await ship(dev, prod)).objectChanges[0].authors)).toEqual(['Administrator']);
  });

  it("never binds an exported role to the target's namesake of a duty that the bundle has lost", async () => {
    await prod.createDuty('Pay');
    const { body } = await importing(prod, { ...(await exported(dev)), duties: [] }, { force: true });
    expect(body.innerErrors).toMatchObject([{ errorMessage: { errorMessageId: 900142 } }]);
  });

  it.each([
    [{ formatVersion: 1, duties: [{ name: 'Pay', key: randomUUID() }] }, {}, 900140],
    [{ formatVersion: 1, message: 'Why' }, {}, 900150],
    [{ formatVersion: 1 }, { prune: true }, 900150],
    [{ duties: [{ name: 'Pay', lineage: ['DEV@1'] }] }, {}, 900140],
    [{ duties: [1, 2].map(() => ({ name: 'Pay', key: randomUUID() })) }, {}, 900141],
    [{}, { stage: '' }, 900005],
  ])('refuses %j with %j', async (fields, options, errorId) => {
    expectRefusal(await importing(prod, { formatVersion: 2, roleTemplates: [], ...fields }, options), 400, errorId);
  });
});

describe('a stage', () => {
  const flagsIn = async (api) => (await api.template(CLERK)).repository;

  it('stops where it is told to, and the source is told only of a deployment', async () => {
    await ship(dev, prod, { stage: 'working' });
    expect(await flagsIn(prod)).toMatchObject({ isChanged: true });
    expect((await ship(dev, prod, { stage: 'working' })).objectChanges).toEqual([]);

    await ship(dev, prod, { stage: 'committed' });
    expect(await flagsIn(prod)).toMatchObject({ isChanged: false, isPendingDeployment: true });
    expect([await inForce(prod), await inForce(dev)]).toEqual([{}, {}]);

    const { objectChanges, targetCommitId } = await ship(dev, prod);
    expect([summaryOf(objectChanges), targetCommitId]).toEqual([
      ['created duty Pay', 'created roleTemplate Clerk'],
      null,
    ]);
    expect([await inForce(prod), await inForce(dev)]).toEqual([{ Clerk: ['Pay 200'] }, { Clerk: ['Pay 200'] }]);
  });

  it("is not the target's own change, though someone there commits it", async () => {
    await ship(dev, prod, { stage: 'working' });
    await (await server.as('second')).in(prod.company).commit();
    expect((await exported(prod)).roleTemplates).toEqual((await exported(dev)).roleTemplates.map(asImportedByAdmin));

    await described(dev, 'New');
    expect((await ship(dev, prod)).conflicts).toEqual([]);
  });
});

describe('a promotion after one that stopped at an earlier stage', () => {
  beforeEach(() => ship(dev, prod));

  it.each(['working', 'committed'])('shows all that goes into force, though some of it waits as %s', async (stage) => {
    await dev.edit(CLERK, { requiredUserLevel: 500, dutyIds: [PAY, await dev.createDuty('Approve')] });
    await dev.commit();
    await ship(dev, prod, { stage });
    await described(dev, 'Harmless');

    for (const dryRun of [true, false]) {
      expect((await ship(dev, prod, { dryRun })).objectChanges.at(-1).differences).toMatchObject([
        { field: 'description', to: 'Harmless' },
        { field: 'requiredUserLevel', from: 200, to: 500 },
        { field: 'dutyIds', fromNames: ['Pay'], toNames: ['Pay', 'Approve'] },
      ]);
    }
  });

  it('goes on listing what was pruned there and is still in force', async () => {
    await importing(prod, { formatVersion: 2, roleTemplates: [{ name: 'Own' }] });
    await described(dev, 'New');
    await ship(dev, prod, { stage: 'working', prune: true });
    expect(summaryOf((await ship(dev, prod, { stage: 'working' })).unmanaged)).toEqual(['roleTemplate Own']);
  });

  it('can be of an earlier commit, once the later one is discarded', async () => {
    await dev.edit(CLERK, { dutyIds: [] });
    const commitId = await dev.commit();
    await described(dev, 'Later');
    await ship(dev, prod, { stage: 'working' });
    await prod.ok('POST', `${TEMPLATES}/${CLERK}/discard`);

    await ship(dev, prod, { commitId });
    expect(await inForce(prod)).toEqual({ Clerk: [] });
  });
});

it('counts an edited export as a new version, which the original does not replace', async () => {
  await ship(dev, test);
  await ship(test, prod);
  const bundle = await exported(dev);
  bundle.roleTemplates[0].duties = [];
  expect((await importing(dev, bundle, { force: true })).status).toBe(201);
  await ship(dev, prod);

  expect(idsOf((await ship(test, prod, { dryRun: true })).conflicts)).toEqual([900146]);
  expect(await inForce(prod)).toEqual({ Clerk: [] });
});

describe('a duty that is known by its name alone', () => {
  it("does not put the target's edit in force for a role that the bundle lacks", async () => {
    await ship(dev, prod);
    await editDuty(prod, PAY, { name: 'Approve' });
    const bundle = { formatVersion: 1, roleTemplates: [{ name: 'Boss', duties: ['Approve'] }] };

    expect((await importing(prod, bundle)).body.innerErrors).toMatchObject([
      { errorMessage: { errorMessageId: 900152 } },
    ]);
    expect(await inForce(prod)).toEqual({ Clerk: ['Pay 200'] });
  });

  it('is not overwritten by a namesake if it was written by hand in format 2', async () => {
    await importing(prod, { formatVersion: 2, duties: [{ name: 'Pay', description: 'Wages' }], roleTemplates: [] });
    expect(idsOf((await ship(dev, prod, { dryRun: true })).conflicts)).toEqual([900145]);
  });

  it('is recognised by a target that has since learnt its key from elsewhere', async () => {
    await byName(dev, test);
    await byName(test, prod);
    await editDuty(dev, PAY, { description: 'Wages' });
    await dev.commit();

    for (const source of [dev, test, dev]) await ship(source, prod);
    expect(await prod.all(DUTIES)).toMatchObject([{ name: 'Pay', description: 'Wages' }]);
  });
});

describe('an export without lineage, from a company that is behind', () => {
  async function revokeInProdAlone(take) {
    await take(dev, test);
    await take(test, prod);
    await dev.edit(CLERK, { dutyIds: [] });
    await dev.commit();
    await take(dev, prod);
  }

  it.each([
    ['format 1', byName],
    ['format 2', ship],
  ])('gives back no duty that %s took away, unless it is forced', async (_, take) => {
    await revokeInProdAlone(take);
    const behind = inFormat1(await exported(test));
    expect((await importing(prod, behind)).body.innerErrors).toMatchObject([
      { errorMessage: { errorMessageId: 900550 } },
    ]);
    expect(await inForce(prod)).toEqual({ Clerk: [] });

    await importing(prod, behind, { force: true });
    expect(await inForce(prod)).toEqual({ Clerk: ['Pay 200'] });
  });

  it('gives back none through a role that a hand-written bundle has changed there', async () => {
    await revokeInProdAlone(ship);
    const clerk = { name: 'Clerk', description: 'By hand', duties: ['Pay'] };
    await importing(test, { formatVersion: 2, roleTemplates: [clerk] });
    expect(idsOf((await ship(test, prod, { dryRun: true })).conflicts)).toEqual([900550]);
  });

  it('leaves the company that took a duty away free to give it back', async () => {
    await revokeInProdAlone(byName);
    await dev.edit(CLERK, { dutyIds: [PAY] });
    await dev.commit();
    await byName(dev, prod);
    expect(await inForce(prod)).toEqual({ Clerk: ['Pay 200'] });
  });
});

it('refuses an option in the query, or an empty one, rather than importing without it', async () => {
  const bundle = await exported(dev);
  expectRefusal(await prod.post(`${REPOSITORY}/imports?dryrun=true`, { bundle }), 400, 900013);
  expect((await importing(prod, bundle, { stage: '' })).status).toBe(400);
  expect((await importing(prod, bundle, { force: true, keepNewer: '' })).status).toBe(400);
  expect(await prod.events()).toEqual([]);
});

describe('what is unmanaged', () => {
  const unmanagedBy = async (bundle) =>
    summaryOf((await importing(prod, bundle, { dryRun: true })).body.import.unmanaged);

  it('is what the source as a whole lacks, and is found however long ago it was made', async () => {
    await ship(dev, prod);
    await prod.createTemplate('Own', {}, [await prod.createDuty('Own')]);
    const own = ['duty Own', 'roleTemplate Own'];
    for (const description of ['One', 'Two']) {
      await described(dev, description);
      expect(summaryOf((await ship(dev, prod)).unmanaged)).toEqual(own);
    }

    const bundle = await exported(dev);
    expect(await unmanagedBy(bundle)).toEqual(own);
    expect(await unmanagedBy({ ...bundle, partial: {} })).toEqual([]);
    expect(await unmanagedBy(inFormat1(bundle))).toEqual([]);
    expect(await unmanagedBy({ formatVersion: 2, roleTemplates: [{ name: 'Clerk' }] })).toEqual(['roleTemplate Own']);

    await ship(dev, prod, { prune: true });
    expect([namesOf(await prod.all(DUTIES)), namesOf(await prod.all(TEMPLATES))]).toEqual([['Pay'], ['Clerk']]);
  });
});

describe('a key that two companies gave to different objects', () => {
  // PROD's own Order goes to TEST, and takes DEV's key in PROD. TEST gives it another name, and hands it to DEV.
  beforeEach(async () => {
    await prod.createDuty('Order');
    await prod.commit();
    await ship(prod, test);
    await dev.createDuty('Order');
    await dev.commit();
    await ship(dev, prod);
    await editDuty(test, 100000, { name: 'Approve' });
    await test.commit();
    await ship(test, dev);
  });

  it('does not let the one take the place of the other, which the promotion had left out', async () => {
    expect(summaryOf((await ship(dev, prod)).objectChanges)).toEqual(['created duty Approve']);
    expect(namesOf(await prod.all(DUTIES))).toEqual(['Order', 'Pay', 'Approve']);
  });

  it("does not hide the target's object from the list of what is unmanaged", async () => {
    const { unmanaged } = await ship(prod, dev, { dryRun: true });
    expect(summaryOf(unmanaged)).toEqual(['duty Approve']);
  });
});

describe('a duty that format 1 has left behind, whose name the source gives to one of another level', () => {
  beforeEach(async () => {
    await byName(dev, prod);
    await dev.edit(CLERK, { dutyIds: [] });
    await dev.ok('POST', `${REPOSITORY}/deployments`, { commitId: await dev.commit() });
    await dev.ok('DELETE', `${DUTIES}/${PAY}`);
    await dev.edit(CLERK, { dutyIds: [await dev.createDuty('Pay', 100)] });
    await dev.commit();
  });

  it('is taken over if only roles of the bundle hold it', async () => {
    await ship(dev, prod);
    expect(await prod.all(DUTIES)).toMatchObject([{ dutyId: PAY, requiredUserLevel: 100 }]);
  });

  it("is a conflict if a role of the target's own does", async () => {
    await prod.createTemplate('Own', {}, [PAY]);
    expect(idsOf((await ship(dev, prod, { dryRun: true })).conflicts)).toEqual([900145]);
  });
});

it('says that the target has the commit when the source cannot record that', async () => {
  await dev.edit(CLERK, { name: 'Accountant' });
  await dev.commit();
  await importing(dev, { formatVersion: 2, roleTemplates: [{ name: 'Clerk' }] });

  await expect(ship(dev, prod, { commitId: 1 })).rejects.toThrow(/^Commit 1 is in force in the target.*Clerk is taken/);
  expect(await inForce(prod)).toEqual({ Clerk: ['Pay 200'] });
});

it.each(['working', 'committed', 'deployed'] as const)(
  'sends only what either side has touched, and still finds drift: %s',
  async (stage) => {
    for (const name of ['A', 'B', 'C']) await dev.createTemplate(name);
    await dev.commit();
    await ship(dev, prod, { stage });
    await dev.edit(100001, { type: 2 });
    await dev.commit();
    await prod.edit(100002, { name: 'Drifted' });

    const target = server.instance.client(prod.company);
    const sent = [];
    const importObjects = target.importObjects.bind(target);
    target.importObjects = (bundle, options) => (
      sent.push(namesOf(bundle.roleTemplates)),
      importObjects(bundle, options)
    );
    const { conflicts } = await promote(server.instance.client(dev.company), target, { dryRun: true, stage });

    expect(sent).toEqual([['A', 'C']]);
    expect(conflicts).toMatchObject([{ errorMessageId: 900144, message: expect.stringContaining('Drifted') }]);
  },
);

it('lets a client that can only read, or only write, run a dry run, and the first do no more', async () => {
  const bundle = await exported(dev);
  for (const clientId of ['reviewer', 'writer']) {
    const api = (await server.as(clientId)).in(prod.company);
    expect((await importing(api, bundle, { dryRun: true })).body.import.changes).toHaveLength(2);
    await api.ok('GET', `${REPOSITORY}/drift?logId=${bundle.source.logId}&company=${dev.company}`);
  }
  expectRefusal(await importing((await server.as('reviewer')).in(prod.company), bundle), 403, 900022);
  expect(await positionOf(prod)).toBe(0);
});
