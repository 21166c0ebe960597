import { promote } from '#client';
import type { Instance } from './instance.js';

/** Works in DEV and PROD until every type of event has been recorded, and leaves something changed and pending. */
export async function recordEveryEvent(instance: Instance) {
  const [dev, prod] = [instance.api.in('DEV'), instance.api.in('PROD')];
  const [pick, spareDuty] = [await dev.createDuty('Pick', 100), await dev.createDuty('Spare')];
  const [moduleId, spareModule] = [await dev.createModule('Lager'), await dev.createModule('Spare')];
  await dev.ok('PUT', `/system/duties/${pick}`, { description: 'Pick goods' });
  await dev.ok('PUT', `/system/modules/${moduleId}`, { name: 'Warehouse' });
  await dev.ok('DELETE', `/system/duties/${spareDuty}`);
  await dev.ok('DELETE', `/system/modules/${spareModule}`);

  const manager = await dev.createTemplate('Warehouse manager', { requiredModule: { moduleId } }, [pick]);
  const payroll = await dev.createTemplate('Lønn', { description: 'Two\nlines', type: 2, requiredUserLevel: 500 });
  const temporary = await dev.createTemplate('Temporary');
  await dev.commit({ message: 'First roles' });
  await dev.ok('DELETE', `/system/role-templates/${temporary}`);
  const commitId = await dev.commit({ message: 'Drop the temporary role' });
  await prod.ok(
    'POST',
    '/system/repository/imports',
    await dev.ok('GET', '/system/repository/bundle?$useMinimumVersion=2'),
  );
  await dev.ok('POST', '/system/repository/deployments', { commitId });

  // Out and back, so that the target learns only the lineage.
  await dev.edit(payroll, { type: 1 });
  await dev.ok('POST', `/system/repository/commits/${await dev.commit({ message: 'Move the payroll' })}/revert`);
  await promote(instance.client('DEV'), instance.client('PROD'));

  await dev.edit(manager, { requiredUserLevel: 300 });
  await dev.commit({ message: 'Raise the manager' });
  await dev.edit(payroll, { name: 'Lønn og personal' });
  await dev.post('/system/role-templates', { name: 'Buyer' }, { 'idempotency-key': 'create-buyer' });
}
