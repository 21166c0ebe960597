import type { Instance } from '../../support/instance.js';
import { TEMPLATES } from '../../support/server.js';
import type { Transcript } from '../transcript.js';

export const COMPANIES = ['DEV', 'TEST', 'PROD'];

/**
 * Edits duties and modules between commits, and promotes along DEV → TEST → PROD.
 * It leaves DEV at commit 4 with work that is not committed, TEST with DEV's commit 3, and PROD with its commit 2.
 */
export async function workInThreeCompanies(transcript: Transcript, { api, clientEnv }: Instance) {
  const [dev, test, prod] = COMPANIES.map((company) => api.in(company));
  const editDuty = (company, id, fields) => company.ok('PUT', `/system/duties/${id}`, fields);
  const promote = async (from, to) => {
    const { code, stderr } = await transcript.run(['promote', '--from', from, '--to', to], clientEnv);
    if (code !== 0) throw new Error(stderr);
  };

  // PROD had a duty and a role of its own before any import, so its ids differ, and an import uses its "Order".
  const ownOrder = await prod.createDuty('Order');
  await editDuty(prod, ownOrder, { description: 'Written in PROD' });
  await prod.createTemplate('Night watch', {}, [await prod.createDuty('Lock up'), ownOrder]);
  await prod.commit({ message: 'A role of our own' });

  const moduleId = await dev.createModule('Economy');
  const [read, approve, order, count] = [
    await dev.createDuty('Read ledger', 100),
    await dev.createDuty('Approve payments', 300),
    await dev.createDuty('Order'),
    await dev.createDuty('Count stock'),
  ];
  const clerk = await dev.createTemplate('Clerk', { requiredModule: { moduleId } }, [read]);
  const controller = await dev.createTemplate('Controller', { requiredUserLevel: 300 }, [read, approve]);
  const buyer = await dev.createTemplate('Buyer', {}, [order, count]);
  const temporary = await dev.createTemplate('Temporary', {}, [count]);
  await dev.commit({ message: 'First roles' });
  await promote('DEV', 'TEST');
  await promote('TEST', 'PROD');

  // A description does not travel, and a new name makes a second duty or module in the targets.
  await editDuty(dev, read, { description: 'Read, and never post' });
  await editDuty(dev, order, { name: 'Place orders' });
  await dev.ok('PUT', `/system/modules/${moduleId}`, { name: 'Finance' });
  await dev.ok('DELETE', `${TEMPLATES}/${buyer}/duties/${count}`);
  await dev.ok('DELETE', `${TEMPLATES}/${temporary}`);
  await dev.commit({ message: 'Stop counting stock' });
  await promote('DEV', 'TEST');
  await promote('TEST', 'PROD');

  // A new level has to be set in each company, and a deleted duty's name is used again.
  for (const company of [dev, test, prod]) {
    const [{ dutyId }] = await company.all("/system/duties?$filter=Name eq 'Approve payments'");
    await editDuty(company, dutyId, { requiredUserLevel: 250 });
  }
  await dev.ok('DELETE', `/system/duties/${count}`);
  await dev.createTemplate('Stock counter', {}, [await dev.createDuty('Count stock')]);
  await dev.edit(controller, { requiredUserLevel: 250 });
  await dev.commit({ message: 'Lower the controller, and count again' });
  await promote('DEV', 'TEST');

  await dev.ok('POST', `${TEMPLATES}/${clerk}/duties`, { dutyId: await dev.createDuty('Post invoices') });
  await dev.commit({ message: 'Let the clerk post invoices' });
  await editDuty(dev, order, { description: 'Edited after the last commit' });
  await dev.createDuty('Unused');
  await dev.edit(buyer, { description: 'Not committed' });
}

export async function readThreeCompanies(transcript: Transcript, { api }: Instance) {
  for (const company of COMPANIES.map((name) => api.in(name))) {
    const read = async (path: string) => (await transcript.http(company, 'GET', `/system/${path}`)).body;
    for (const list of ['events', 'duties', 'modules', 'repository/changes', 'repository/pending-deployments']) {
      await read(`${list}?$top=$max`);
    }
    for (const { roleTemplateId } of (await read('role-templates')).roleTemplates) {
      await read(`role-templates/${roleTemplateId}/duties`);
      await read(`role-templates/${roleTemplateId}/history?$top=$max`);
    }
    for (const { commitId } of (await read('repository/commits')).commits) {
      await read(`repository/commits/${commitId}`);
      await read(`repository/bundle?commitId=${commitId}`);
    }
  }
}
