import type { Grant } from '#contract';
import type { StoredGrant } from '#read-model';

export const grantResource = (grant: StoredGrant): Grant => ({
  user: { userId: grant.userId, username: grant.username },
  ...wayOf(grant),
});

/** How the user comes to hold it. */
export function wayOf({ roleId, roleName, dutyId, dutyName, permission, validTo }: StoredGrant): Omit<Grant, 'user'> {
  return { role: { roleId, name: roleName }, duty: { dutyId, name: dutyName }, permission, validTo };
}
