import { ApprovalAwaited, promote, type RolebookClient } from '#client';
import { CONFLICTS, DUTIES, MODULES, TEMPLATES } from './data.js';
import type { DemoTemplate, DutyName, RoleName } from './data.js';
import type { DemoLogin } from './logins.js';
import { seedPeople } from './people.js';

type ClientOf = (login: DemoLogin, company: 'DEV' | 'PROD') => RolebookClient;

/** Leaves two commits in force in PROD, a third awaiting approval there, a fourth in DEV alone, and changes to commit. */
export async function seedDemo(clientOf: ClientOf): Promise<void> {
  const [designer, admin] = [clientOf('designer', 'DEV'), clientOf('admin', 'DEV')];
  const [prod, approver] = [clientOf('designer', 'PROD'), clientOf('approver', 'PROD')];
  const ids = new Map<string, number>();
  const id = (name: keyof typeof MODULES | DutyName | RoleName): number => ids.get(name)!;

  async function create(author: RolebookClient, name: RoleName): Promise<void> {
    const { module, duties, ...fields }: DemoTemplate = TEMPLATES[name];
    const template = { name, requiredModule: module && { moduleId: id(module) }, dutyIds: duties.map(id), ...fields };
    ids.set(name, (await author.createRoleTemplate(template)).roleTemplateId);
  }

  /** Gives PROD's commit, which awaits approval. */
  async function propose(message: string): Promise<number> {
    await designer.commitObjects({ message });
    const outcome = await promote(designer, prod).catch((error: unknown) => error);
    if (outcome instanceof ApprovalAwaited) return outcome.commitId;
    throw new Error('PROD did not wait for an approval', { cause: outcome });
  }

  async function release(message: string, comment: string): Promise<void> {
    await approver.approve(await propose(message), { comment });
    await promote(designer, prod);
  }

  for (const [name, description] of Object.entries(MODULES)) {
    ids.set(name, (await admin.createModule({ name, description })).moduleId);
  }
  for (const [name, [requiredUserLevel, description, ...permissions]] of Object.entries(DUTIES)) {
    ids.set(name, (await designer.createDuty({ name, description, requiredUserLevel, permissions })).dutyId);
  }
  for (const [duty, rival] of CONFLICTS) await admin.updateDuty(id(duty), { conflictsWith: [id(rival)] });
  for (const name of Object.keys(TEMPLATES) as RoleName[]) {
    if (name !== 'Stock counter') await create(designer, name);
  }
  await release('Set up the standard roles', 'As agreed with the heads of department');
  await seedPeople(clientOf('personnel', 'PROD'));

  await designer.deleteRoleTemplate(id('Summer temp'));
  await release('Retire the summer role', 'Nobody holds it any more');

  // By the designer alone, so that admin may approve it.
  await designer.addDuty(id('Warehouse operator'), id('Handle returns'));
  await designer.removeDuty(id('Warehouse operator'), id('Move stock'));
  await propose('Let operators handle returns, and leave moves to the manager');

  await admin.addDuty(id('Sales representative'), id('Read sales reports'));
  await admin.commitObjects({ message: 'Show the sales team its own figures' });

  await designer.updateRoleTemplate(id('Buyer'), { description: 'Compares prices and orders goods.' });
  await designer.addDuty(id('Buyer'), id('Request quotes'));
  await admin.removeDuty(id('Buyer'), id('Maintain suppliers'));
  await admin.updateDuty(id('Count stock'), { permissions: ['stock:count', 'stock:recount'] });
  await create(designer, 'Stock counter');
}
