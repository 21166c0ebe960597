import { promote } from '#client';
import { startInstance } from '../../support/instance.js';
import { expectRefusal } from '../../support/replies.js';
import { clientsFile, REPOSITORY } from '../../support/server.js';
import { importing, inForce } from '../shipping.js';
import { approve, approving } from './companies.js';

const BOB = { clientId: 'bob', secret: 'secret', userId: 7, permissions: ['repository:approve'] };

it('a company that comes to need approvals keeps what is in force, and promotes nothing that never was', async () => {
  const instance = await startInstance({
    ROLEBOOK_COMPANIES: 'DEV,TEST,PROD',
    ...clientsFile([{ ...BOB, companies: ['TEST'] }]),
  });
  const ship = (from, to, options = {}) => promote(instance.client(from), instance.client(to), options);
  const buyer = await instance.api.createTemplate('Buyer');
  const shipLevel = async (requiredUserLevel, options?) => {
    await instance.api.edit(buyer, { requiredUserLevel });
    await instance.api.commit();
    return ship('DEV', 'TEST', options);
  };
  await shipLevel(300, { stage: 'committed' });
  await shipLevel(400);

  await instance.stop();
  instance.env.ROLEBOOK_APPROVAL_COMPANIES = 'TEST';
  await instance.start();
  const [test, bob] = [instance.api.in('TEST'), await instance.api.logIn('bob', BOB.secret)];
  expect(await test.all(`${REPOSITORY}/commits`)).toMatchObject([{ awaitsApproval: false }, { awaitsApproval: false }]);
  await expect(ship('TEST', 'PROD', { commitId: 1 })).rejects.toMatchObject({ name: 'ApprovalAwaited' });
  expectRefusal(await approving(bob, 1), 409, 900262);
  await ship('TEST', 'PROD');
  expect(await inForce(instance.api.in('PROD'))).toEqual({ Buyer: [] });

  await expect(shipLevel(500)).rejects.toMatchObject({ commitId: 3 });
  await approve(bob, 3);
  await ship('DEV', 'TEST');
  expect(await test.all('/system/roles')).toMatchObject([{ requiredUserLevel: 500 }]);
});

it('an import that was left pending before that awaits a commit that can be approved', async () => {
  const instance = await startInstance(clientsFile([{ ...BOB, companies: ['DEV'] }]));
  const importRole = async (name, options?) =>
    (await importing(instance.api, { formatVersion: 2, roleTemplates: [{ name }] }, options)).body.import;
  await importRole('Left pending', { stage: 'committed' });
  await importRole('Deployed past it');

  await instance.stop();
  instance.env.ROLEBOOK_APPROVAL_COMPANIES = 'DEV';
  await instance.start();
  await approve(await instance.api.logIn('bob', BOB.secret), (await importRole('Left pending')).awaitedCommitId);
  await importRole('Left pending');
  expect(Object.keys(await inForce(instance.api))).toEqual(['Deployed past it', 'Left pending']);
});
