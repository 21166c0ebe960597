import { promote } from '#client';
import { assign, assignmentsOf, createUser, DEACTIVATE, END, run, USERS } from './access.js';
import type { Api } from './api.js';
import type { Instance } from './instance.js';

/** Every value that `recordPeople` gives to a private field has one of these in it. */
export const PRIVATE_TEXT = /private|5550100/i;

const detailsOf = (who: string) => ({
  firstName: `Private first name of ${who}`,
  name: `Private name of ${who}`,
  authentication: {
    username: `private-${who}`,
    oneTimePassword: { email: `private.${who}@example.com`, mobilePhone: '+1 202 5550100' },
  },
});

/** Records every type of event about users and assignments. Gives the one user who is left with the role. */
export async function recordPeople(api: Api, roleId: number) {
  const stayer = await createUser(api, 'private-stayer', detailsOf('stayer'));
  const leaver = await createUser(api, 'private-leaver', detailsOf('leaver'));
  await api.ok('PUT', `${USERS}/${stayer}`, { ...detailsOf('renamed'), userLevel: 400 });

  const pathOf = ({ userAssignmentId }) => `${assignmentsOf(roleId)}/${userAssignmentId}`;
  await run(api, pathOf(await assign(api, stayer, roleId, { validFrom: '2099-01-01' })), END);
  const kept = await assign(api, stayer, roleId, { comment: 'A private comment' });
  await api.ok('PUT', pathOf(kept), { validTo: '2099-12-31', comment: 'Another private comment' });
  await assign(api, leaver, roleId, { comment: 'A last private comment' });
  await run(api, `${USERS}/${leaver}`, DEACTIVATE);
  return stayer;
}

/** In an empty company that needs approvals: imports that wait, their approvals, a forced violation and its exception. */
export async function recordControl(api: Api, approver: Api) {
  const importApproved = async (conflictsWith: string[]) => {
    const provenance = { authors: [{ userId: 7 }], importers: [{ userId: 8, importId: 'earlier' }] };
    const duties = [{ name: 'Order' }, { name: 'Pay', conflictsWith, ...provenance }];
    const roleTemplates = duties.map(({ name }) => ({ name, duties: [name] }));
    const body = { bundle: { formatVersion: 2, duties, roleTemplates }, force: true };
    const importing = () => api.ok('POST', '/system/repository/imports', body);
    const { awaitedCommitId } = (await importing()).import;
    await approver.ok('POST', `/system/repository/commits/${awaitedCommitId}/approvals`, {
      comment: 'A private comment',
    });
    await importing();
  };
  await importApproved([]);
  const userId = await createUser(api, 'private-both');
  await assign(api, userId, 100000);
  const { userAssignmentId } = await assign(api, userId, 100001);
  await importApproved(['Order']);
  await api.ok('PUT', `${assignmentsOf(100001)}/${userAssignmentId}`, { exceptionReason: 'A private reason' });
}

/** Works in DEV and PROD until every type of event but an approval has been recorded, and leaves something changed and pending. */
export async function recordEveryEvent(instance: Instance) {
  const [dev, prod] = [instance.api.in('DEV'), instance.api.in('PROD')];
  const [pick, spareDuty] = [await dev.createDuty('Pick', 100), await dev.createDuty('Spare')];
  const [moduleId, spareModule] = [await dev.createModule('Lager'), await dev.createModule('Spare')];
  await dev.ok('PUT', `/system/duties/${pick}`, { description: 'Pick goods', permissions: ['goods:pick'] });
  await dev.ok('PUT', `/system/modules/${moduleId}`, { name: 'Warehouse' });
  await dev.ok('DELETE', `/system/duties/${spareDuty}`);
  await dev.ok('DELETE', `/system/modules/${spareModule}`);

  const manager = await dev.createTemplate('Warehouse manager', { requiredModule: { moduleId } }, [pick]);
  const payroll = await dev.createTemplate('Lønn', { description: 'Two\nlines', type: 2, requiredUserLevel: 500 });
  const temporary = await dev.createTemplate('Temporary');
  await dev.commit({ message: 'First roles' });
  await dev.ok('DELETE', `/system/role-templates/${temporary}`);
  const commitId = await dev.commit({ message: 'Drop the temporary role' });
  await prod.ok('POST', '/system/repository/imports', await dev.ok('GET', '/system/repository/bundle'));
  await dev.ok('POST', '/system/repository/deployments', { commitId });

  // Out and back, so that the target learns only the lineage.
  await dev.edit(payroll, { type: 1 });
  await dev.ok('POST', `/system/repository/commits/${await dev.commit({ message: 'Move the payroll' })}/revert`);
  await promote(instance.client('DEV'), instance.client('PROD'));
  await recordPeople(dev, manager);

  await dev.edit(manager, { requiredUserLevel: 300 });
  await dev.commit({ message: 'Raise the manager' });
  await dev.edit(payroll, { name: 'Lønn og personal' });
  await dev.post('/system/role-templates', { name: 'Buyer' }, { 'idempotency-key': 'create-buyer' });
}
