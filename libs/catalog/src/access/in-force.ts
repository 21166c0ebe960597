import { AssignmentStatus, TemplateType, UserStatus, type Assignment, type Version } from '../core.js';

// The one definition of "in force". Checks and lists ask it in SQL. Commands, and the impact of versions that are in
// no table yet, ask it in TypeScript. The read model's `same-rules.spec.ts` holds the two to the same answers.

/**
 * An assignment `a` of the user `u` to the role `r` is in force at `:now` if all of these hold.
 * Each stands under the reason that is given if it does not.
 */
export const IN_FORCE_SQL = {
  ended: 'a.ends > :now',
  notYetActive: 'a.starts <= :now',
  userNotActive: `u.status = ${UserStatus.Active}`,
  roleNotDeployed: 'r.id IS NOT NULL',
  roleForUnit: `r.type = ${TemplateType.Company}`,
  userBelowLevel: 'u.level >= r.level',
};

/** The first two conditions. */
export function statusAt({ startsAt, validTo, wasEnded }: Assignment, now: string): number {
  if (wasEnded || (validTo !== null && validTo <= now)) return AssignmentStatus.Ended;
  return startsAt <= now ? AssignmentStatus.Active : AssignmentStatus.NotYetActive;
}

/** The last two conditions: `null` if the role grants its duties to a user of that level. */
export function whyRoleGrantsNothing(role: Version, userLevel: number): 'roleForUnit' | 'userBelowLevel' | null {
  if (role.type !== TemplateType.Company) return 'roleForUnit';
  return userLevel >= role.requiredUserLevel ? null : 'userBelowLevel';
}

/** The fields of a role that those read. */
export const IN_FORCE_FIELDS: (keyof Version)[] = ['type', 'requiredUserLevel'];
