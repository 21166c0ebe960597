import { rmSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Visitor } from '../console/visitor.js';
import { Api } from '../support/api.js';
import { startInstance } from '../support/instance.js';
import { ALL_PERMISSIONS, clientsFile, secretOf, TEMPLATES } from '../support/server.js';
import { copyOf } from './sign-on.js';

const CHANGES = {
  leaked: { secret: 'a new secret' },
  remade: { userId: 100099 },
  renamed: { name: 'Another name' },
};

it("ends the tokens and sessions of a changed secret or author, and nobody else's", async () => {
  const entries = Object.keys(CHANGES).map((clientId, index) => ({
    clientId,
    secret: secretOf(clientId),
    userId: 100001 + index,
    companies: ['DEV'],
    permissions: ALL_PERMISSIONS,
  }));
  const before = await startInstance({ ...clientsFile(entries), ROLEBOOK_ADMIN_SECRET: undefined });
  const adminSecretFile = join(before.dataDir, 'admin-secret');
  const logins = await Promise.all(
    [{ clientId: 'admin', secret: readFileSync(adminSecretFile, 'utf8') }, ...entries].map(
      async ({ clientId, secret }) => ({
        clientId,
        token: (await before.api.logIn(clientId, secret)).token,
        visitor: await new Visitor(before.url).signIn(clientId, secret),
      }),
    ),
  );

  await before.kill();
  rmSync(adminSecretFile);
  const changed = entries.map((entry) => ({ ...entry, ...CHANGES[entry.clientId] }));
  const after = await startInstance({ ...before.env, ...clientsFile(changed) });

  const statuses = {};
  for (const { clientId, token, visitor } of logins) {
    const written = await new Api(after.url, token).post(TEMPLATES, { name: clientId });
    statuses[clientId] = [written.status, (await copyOf(visitor, after).get(TEMPLATES)).status];
  }
  expect(statuses).toEqual({ admin: [401, 401], leaked: [401, 401], remade: [401, 401], renamed: [201, 200] });
  expect((await (await after.api.logIn('leaked', 'a new secret')).get(TEMPLATES)).status).toBe(200);
});
