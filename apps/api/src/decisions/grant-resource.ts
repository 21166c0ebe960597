import type { Grant } from '#contract';
import type { StoredGrant } from '#read-model';

export function grantResource(grant: StoredGrant): Grant {
  const { userId, username, roleId, roleName, dutyId, dutyName, permission, validTo } = grant;
  return {
    user: { userId, username },
    role: { roleId, name: roleName },
    duty: { dutyId, name: dutyName },
    permission,
    validTo,
  };
}
