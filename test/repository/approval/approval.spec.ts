import { expectRefusal } from '../../support/replies.js';
import { REPOSITORY, TEMPLATES } from '../../support/server.js';
import { deploy, deploying, editDuty, inForce, summaryOf } from '../shipping.js';
import { approve, approving, useCompanies } from './companies.js';

const { server, withBuyer } = useCompanies(8);

describe('an approval', () => {
  it('lets a commit be deployed, is shown with it, and keeps its comment from the feed', async () => {
    const { ann, bob } = await withBuyer('guarded');
    const commit = async () => (await ann.ok('GET', `${REPOSITORY}/commits/1`)).commit;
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

  it('lapses if a deployment in between would make it give back what that took, and can be given again', async () => {
    const { ann, bob, cat, buyer, order } = await withBuyer('guarded');
    await approve(bob, 1);
    await deploy(ann, 1);
    await ann.edit(buyer, { dutyIds: [] });
    await approve(bob, await ann.commit());
    await ann.edit(buyer, { dutyIds: [order], description: 'Buys' });
    await approve(cat, await ann.commit());
    await ann.createTemplate('Other');
    await approve(bob, await ann.commit());

    const { position: reviewedAt } = await cat.get(`${REPOSITORY}/commits/3/pending-deployments`);
    await deploy(ann, 2);
    expectRefusal(await deploying(ann, 3), 409, 900263);
    expectRefusal(await approving(cat, 3, { reviewedAt }), 409, 900131, 'Buyer');
    await approve(cat, 3);
    await deploy(ann, 3);
    // All that is left of commit 4 is as its approver saw it.
    await deploy(ann, 4);
  });

  it('is open to whoever turned the last change down', async () => {
    const { ann, bob, buyer } = await withBuyer('guarded');
    await approve(bob, 1);
    await deploy(ann, 1);
    await ann.edit(buyer, { requiredUserLevel: 300 });
    await bob.ok('POST', `${REPOSITORY}/commits/${await ann.commit()}/revert`);
    await deploy(bob, 3);
    await ann.edit(buyer, { requiredUserLevel: 400 });
    await approve(bob, await ann.commit());
  });
});
