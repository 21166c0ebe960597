import type { RolebookClient } from '#client';
import { PEOPLE, type DemoPerson, type RoleName } from './data.js';

const DAY_MS = 24 * 60 * 60 * 1000;

const dateIn = (days: number | undefined): string | undefined =>
  days === undefined ? undefined : new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);

/** Gives each person a role. Then one goes on leave, one changes jobs, one leaves, and one covers for another. */
export async function seedPeople(client: RolebookClient): Promise<void> {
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
