import { ApprovalAwaited, promote, type RolebookClient } from '#client';
import { CONFLICTS, DUTIES, MODULES, PEOPLE, TEMPLATES } from './data.js';
import type { DemoLogin, DemoPerson, DemoTemplate, DutyName, RoleName } from './data.js';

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

const DAY_MS = 24 * 60 * 60 * 1000;

const dateIn = (days: number | undefined): string | undefined =>
  days === undefined ? undefined : new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);

/** Gives each person a role. Then one goes on leave, one changes jobs, one leaves, and one covers for another. */
async function seedPeople(client: RolebookClient): Promise<void> {
  const roles = new Map((await client.roles()).items.map(({ name, roleId }) => [name, roleId]));
  const roleId = (name: RoleName): number => roles.get(name)!;
  const hired = {} as Record<string, { userId: number; assignmentId: number }>;

  for (const [firstName, person] of Object.entries<DemoPerson>(PEOPLE)) {
    const { surname: name, userLevel, role, starts, ends, comment } = person;
    const username = firstName.toLowerCase();
    const authentication = { username, oneTimePassword: { email: `${username}@example.com` } };
    const { userId } = await client.createUser({ firstName, name, userLevel, authentication });
    const terms = { userId, validFrom: dateIn(starts), validTo: dateIn(ends), comment };
    hired[firstName] = { userId, assignmentId: (await client.assign(roleId(role), terms)).userAssignmentId };
  }

  const { Hugo, Ida, Kim, Liv } = hired as Record<keyof typeof PEOPLE, (typeof hired)[string]>;
  await client.endAssignment(roleId(PEOPLE.Kim.role), Kim.assignmentId);
  await client.assign(roleId('Buyer'), { userId: Kim.userId, comment: 'Moved from the warehouse' });
  await client.deactivateUser(Liv.userId);
  await client.putUserOnLeave(Hugo.userId);
  await client.assign(roleId('Accountant'), {
    userId: Ida.userId,
    validTo: dateIn(60),
    exceptionReason: 'Covers for Hugo during his leave. The auditor checks her payments each week.',
  });
}
