const TO_READ = ['templates:read', 'repository:read', 'access:read', 'access:check'];
const TO_CHANGE_ROLES = ['templates:write', 'repository:commit', 'repository:deploy'];

/** The demo's authors besides admin. */
const LOGINS = {
  designer: { name: 'Demo designer', permissions: TO_CHANGE_ROLES },
  approver: { name: 'Demo approver', permissions: ['repository:approve', ...TO_CHANGE_ROLES] },
  personnel: { name: 'Demo personnel office', permissions: ['access:write'] },
};

export type DemoLogin = 'admin' | keyof typeof LOGINS;

/** What a clients file holds. */
export const demoClients = (secret: string): object[] =>
  Object.entries(LOGINS).map(([clientId, { name, permissions }], index) => ({
    clientId,
    secret,
    userId: 100001 + index,
    name,
    companies: ['DEV', 'PROD'],
    permissions: [...TO_READ, ...permissions],
  }));
