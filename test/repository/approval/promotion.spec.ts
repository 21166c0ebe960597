import { assign, createUser, setConflicts } from '../../support/access.js';
import { expectRefusal } from '../../support/replies.js';
import { REPOSITORY } from '../../support/server.js';
import { deploy, editDuty, exported, importing, inForce, summaryOf } from '../shipping.js';
import { approve, approving, pending, useCompanies } from './companies.js';

const { company, withBuyer, ship, shipApproved } = useCompanies(18);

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

  it('of a revert leaves no approved commit behind for someone to deploy', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await approve(prod.bob, (await ship('pipeline', dev, prod)).commitId);
    await dev.cat.ok('POST', `${REPOSITORY}/commits/1/revert`);
    await ship('pipeline', dev, prod);
    expect((await deploy(prod.ann, 1)).deployment.isRecorded).toBe(false);
    expect(await inForce(prod.ann)).toEqual({});
  });

  it('with keep-newer is not done while it awaits approval, whatever has been made on top of it', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await shipApproved(dev, prod);
    await dev.ann.edit(dev.buyer, { dutyIds: [] });
    await dev.ann.commit();
    await ship('pipeline', dev, prod);
    await prod.cat.edit(dev.buyer, { description: 'A draft' });
    expect(await ship('pipeline', dev, prod, { keepNewer: true })).toMatchObject({
      name: 'ApprovalAwaited',
      commitId: 2,
    });

    await approve(prod.bob, 2);
    expect(await ship('pipeline', dev, prod, { keepNewer: true })).toMatchObject({ kept: [{ name: 'Buyer' }] });
    expect(await inForce(prod.ann)).toEqual({ Buyer: [] });

    // The target's own change is not the promotion's to wait for.
    await prod.cat.commit();
    expect(await ship('pipeline', dev, prod, { keepNewer: true })).toMatchObject({ awaitedCommitId: null });
  });

  it('with keep-newer is not done with an older commit while a newer one awaits approval', async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await dev.ann.edit(dev.buyer, { dutyIds: [] });
    await editDuty(dev.ann, dev.order, { description: 'Orders' });
    await dev.ann.commit();
    await ship('pipeline', dev, prod);
    await expect(ship('pipeline', dev, prod, { commitId: 1, keepNewer: true })).rejects.toMatchObject({
      errorMessageId: 900143,
    });
  });
});

describe('an import', () => {
  const HAND_WRITTEN = {
    formatVersion: 2,
    roleTemplates: [{ name: 'Buyer', authors: [{ userId: 7, name: 'Someone' }] }],
  };

  it('of format 1 waits for an approval too', async () => {
    const { ann, bob } = company('guarded');
    const bundle = {
      formatVersion: 1,
      duties: [{ name: 'Order' }],
      roleTemplates: [{ name: 'Buyer', duties: ['Order'] }],
    };
    expect((await importing(ann, bundle)).body.import.awaitedCommitId).toBe(1);
    expect(await inForce(ann)).toEqual({});

    await approve(bob, 1);
    expect((await importing(ann, bundle)).status).toBe(201);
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

  it('that only claims a lineage bars its importer from what that overwrites elsewhere', async () => {
    const [dev, test, prod] = [await withBuyer('plain'), company('plain'), company('guarded')];
    await ship('pipeline', dev, test);
    await shipApproved(test, prod);
    await prod.ann.edit(dev.buyer, { dutyIds: [] });
    await approve(prod.bob, await prod.ann.commit());
    await deploy(prod.ann, 2);

    const [forged, [{ lineage }]] = [await exported(test.ann), (await exported(prod.ann)).roleTemplates];
    forged.roleTemplates[0].lineage = [lineage[0].replace('@2', '@3')];
    await importing(test.cat, forged);
    const { commitId } = await ship('pipeline', test, prod);
    expectRefusal(await approving(prod.cat, commitId), 403, 900261);
  });

  it("that overwrites the target's correction bars the author of what was taken out", async () => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await shipApproved(dev, prod);
    await dev.cat.edit(dev.buyer, { requiredUserLevel: 300, description: 'Buys' });
    await dev.cat.commit();
    await ship('pipeline', dev, prod);
    await prod.ann.edit(dev.buyer, { requiredUserLevel: 200 });
    await approve(prod.bob, await prod.ann.commit());
    await deploy(prod.ann, 3);

    await dev.ann.edit(dev.buyer, { description: 'Buys goods' });
    await dev.ann.commit();
    const { commitId } = await ship('pipeline', dev, prod, { force: true });
    expectRefusal(await approving(prod.cat, commitId), 403, 900261);
  });

  it.each(['name', 'key'])("bars whoever makes a role's duty pass for one of the target's by its %s", async (way) => {
    const [dev, prod] = [await withBuyer('plain'), company('guarded')];
    await prod.ann.createDuty('Vault');
    await approve(prod.bob, await prod.ann.commit());
    await deploy(prod.ann, 1);

    if (way === 'name') {
      await editDuty(dev.cat, dev.order, { name: 'Vault' });
      await dev.cat.commit();
    } else {
      const [[vault], [{ key }]] = [(await exported(prod.ann)).duties, (await exported(dev.ann)).duties];
      await importing(
        dev.cat,
        { formatVersion: 2, duties: [{ ...vault, formerKeys: [key] }], roleTemplates: [] },
        { force: true },
      );
    }
    const { commitId } = await ship('pipeline', dev, prod);
    expectRefusal(await approving(prod.cat, commitId), 403, 900261, 'Buyer');
    await shipApproved(dev, prod);
    expect(await inForce(prod.ann)).toEqual({ Buyer: ['Vault 200'] });
  });
});
