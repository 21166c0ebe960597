import { randomUUID } from 'node:crypto';
import { startInstance } from '../support/instance.js';
import { runCli, temporaryFolder } from '../support/processes.js';
import { namesOf } from '../support/replies.js';
import { DUTIES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';
import { editDuty, idsOf, importing, inForce, shipper, summaryOf } from './shipping.js';

// Ways in which a promotion could put in force what nobody has reviewed, or keep back what somebody has.

const server = useServer({ companies: 44 });
const ship = shipper(() => server.instance);
const promote = (from, to, ...flags) =>
  runCli(['promote', '--from', from.company, '--to', to.company, ...flags], server.instance.clientEnv);

let dev, prod;
beforeEach(() => void ([dev, prod] = [server.emptyCompany(), server.emptyCompany()]));

it('does not let a stage that is behind bring a revoked duty back', async () => {
  const test = server.emptyCompany();
  const clerk = await dev.createTemplate('Clerk', {}, [await dev.createDuty('Pay')]);
  await dev.commit();
  await ship(dev, test);
  await ship(test, prod);
  await dev.edit(clerk, { dutyIds: [] });
  await dev.commit();
  await ship(dev, prod);

  const stale = await promote(test, prod);
  expect(stale).toMatchObject({ code: 1, stderr: expect.stringContaining('newer version of role template Clerk') });
  const kept = await promote(test, prod, '--keep-newer');
  expect(kept).toMatchObject({ code: 0, stdout: expect.stringContaining('kept: Clerk') });
  expect(await inForce(prod)).toEqual({ Clerk: [] });
});

it('does not let a commit from before a restore bring a revoked duty back', async () => {
  const before = await startInstance();
  const clerk = await before.api.createTemplate('Clerk', {}, [await before.api.createDuty('Pay')]);
  await before.api.commit();
  await shipper(() => before)(before.api.in('DEV'), before.api.in('PROD'));
  const backup = temporaryFolder();
  expect(await runCli(['backup', backup], before.env)).toMatchObject({ code: 0 });
  await before.stop();

  const after = await startInstance({ ROLEBOOK_DATA_DIR: backup });
  const [source, target, shipAfter] = [after.api.in('DEV'), after.api.in('PROD'), shipper(() => after)];
  await source.edit(clerk, { dutyIds: [] });
  await source.commit();
  await shipAfter(source, target);

  expect(new Set((await source.events()).map(({ logid }) => logid)).size).toBe(2);
  expect(idsOf((await shipAfter(source, target, { commitId: 1, dryRun: true })).conflicts)).toEqual([900146]);
  await expect(shipAfter(source, target, { commitId: 1 })).rejects.toMatchObject({ errorMessageId: 900143 });
  expect(await inForce(target)).toEqual({ Clerk: [] });
});

it("does not give a role the target's other duty when its own takes that name", async () => {
  await prod.createDuty('Approve payments');
  const read = await dev.createDuty('Read ledger');
  await dev.createTemplate('Clerk', {}, [read]);
  await dev.commit();
  await ship(dev, prod);
  const [held] = await prod.all(`${TEMPLATES}/100000/duties`);

  await editDuty(dev, read, { name: 'Approve payments' });
  await dev.commit({ roleTemplateIds: [await dev.createTemplate('Other')] });
  expect(summaryOf((await ship(dev, prod)).objectChanges)).toEqual(['created roleTemplate Other']);

  // Once it is committed, the rename is in the review, and still takes over no other duty.
  expect(summaryOf(await dev.all(`${REPOSITORY}/changes`))).toEqual(['changed duty Approve payments']);
  await dev.commit();
  expect(idsOf((await ship(dev, prod, { dryRun: true, force: true })).conflicts)).toEqual([900133]);
  expect(await prod.all(`${TEMPLATES}/100000/duties`)).toEqual([held]);
});

it('ships a renamed duty as one duty, renamed', async () => {
  const order = await dev.createDuty('Order');
  await dev.createTemplate('Buyer', {}, [order]);
  await dev.commit();
  await ship(dev, prod);
  await editDuty(dev, order, { name: 'Place orders' });
  await dev.commit();

  expect(summaryOf((await ship(dev, prod)).objectChanges)).toEqual(['changed duty Place orders']);
  expect(namesOf(await prod.all(DUTIES))).toEqual(['Place orders']);
  expect(await inForce(prod)).toEqual({ Buyer: ['Place orders 200'] });
});

it.each([100, 300])("reviews and ships a duty's new level, %d", async (requiredUserLevel) => {
  const order = await dev.createDuty('Order');
  const buyer = await dev.createTemplate('Buyer', {}, [order]);
  await dev.commit();
  await ship(dev, prod);
  await dev.edit(buyer, { requiredUserLevel: 300 });
  await editDuty(dev, order, { requiredUserLevel });

  const [change] = await dev.all(`${REPOSITORY}/changes`);
  expect(change.differences).toEqual([{ field: 'requiredUserLevel', from: 200, to: requiredUserLevel }]);
  await dev.commit();
  await ship(dev, prod);
  expect(await inForce(prod)).toEqual({ Buyer: [`Order ${requiredUserLevel}`] });
});

it.each([1, 2])('names the fields that a hand-written entry of format %d would reset', async (formatVersion) => {
  const whole = { name: 'Admin', requiredUserLevel: 500, duties: ['Manage'] };
  await importing(prod, { formatVersion, duties: [{ name: 'Manage' }], roleTemplates: [whole] });
  const bundle = { formatVersion, roleTemplates: [{ name: 'Admin', description: 'Runs it all' }] };

  const { body } = await importing(prod, bundle);
  expect(body.innerErrors).toMatchObject([
    { errorMessage: { errorMessageId: 900149 }, message: expect.stringContaining(': requiredUserLevel, duties.') },
  ]);
  expect(await inForce(prod)).toEqual({ Admin: ['Manage 200'] });

  await importing(prod, bundle, { force: true });
  expect(await prod.template(100000)).toMatchObject({ requiredUserLevel: 200, description: 'Runs it all' });
});

it('names the role that a forced older promotion leaves in force, and removes it with --prune', async () => {
  await dev.createTemplate('Clerk');
  await dev.commit();
  await dev.createTemplate('Bad');
  await dev.commit();
  await ship(dev, prod);

  const forced = await promote(dev, prod, '--commit', '1', '--force');
  expect(forced).toMatchObject({ code: 0, stdout: expect.stringMatching(/unmanaged: Bad .*--prune.*revert/s) });
  expect(await inForce(prod)).toEqual({ Clerk: [], Bad: [] });

  expect(await promote(dev, prod, '--commit', '1', '--dry-run', '--exit-code')).toMatchObject({ code: 0 });
  expect(await promote(dev, prod, '--commit', '1', '--prune', '--exit-code')).toMatchObject({ code: 2 });
  expect(await inForce(prod)).toEqual({ Clerk: [] });
  expect(await inForce(dev)).toEqual({ Clerk: [], Bad: [] });
});

it('ships one change out of a catalog that is larger than any request', async () => {
  const filledByHand = server.emptyCompany();
  for (const half of [0, 1]) {
    const roleTemplates = times(4100, (index) => ({
      key: randomUUID(),
      name: `Role ${half} ${index}`,
      description: 'x'.repeat(4000),
    }));
    for (const api of [dev, filledByHand]) {
      await api.ok('POST', `${REPOSITORY}/imports`, { bundle: { formatVersion: 1, roleTemplates } });
    }
    await ship(dev, prod);
  }
  await dev.edit(100007, { requiredUserLevel: 300 });
  await dev.commit();

  // The one has agreed with an earlier commit. The other never has, so all of it must be compared, once.
  for (const target of [prod, filledByHand]) {
    expect((await ship(dev, target)).objectChanges).toMatchObject([{ objectId: 100007, kind: 'changed' }]);
    expect(await target.template(100007)).toMatchObject({ requiredUserLevel: 300, status: 4 });
  }
}, 180_000);
