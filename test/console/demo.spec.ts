import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { paste } from '../docs/manual.js';
import { ASSIGNMENTS, USERS, VIOLATIONS } from '../support/access.js';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { startCli, temporaryFolder } from '../support/processes.js';
import { REPOSITORY } from '../support/server.js';

it('serves an example catalog that touches none of your data, and removes it afterwards', async () => {
  const ownData = temporaryFolder();
  const occupant = createServer().listen(0, '127.0.0.1').unref();
  await once(occupant, 'listening');
  const { port } = occupant.address() as AddressInfo;
  const demo = startCli(['demo'], {
    PORT: `${port}`,
    ROLEBOOK_DATA_DIR: ownData,
    ROLEBOOK_COMPANIES: 'OWN',
    // Values that would stop the start if they were read.
    ROLEBOOK_EVENTSTORE_URL: 'not a connection string',
    ROLEBOOK_KAFKA_BROKERS: 'not a broker',
  });
  await eventually(() => expect(demo.stdout + demo.stderr).toContain('Ctrl-C'), 50_000);
  occupant.close();
  expect(demo.stdout).toContain(`Port ${port} is in use`);
  const [, url, secret, folder] = /is at (\S+).*with the secret (\S+).*which is in ([^\n]+)/s.exec(demo.stdout)!;

  const api = await new Api(url).logIn('admin', secret);
  const prod = api.in('PROD');
  expect(await api.all(`${REPOSITORY}/changes`)).toHaveLength(3);
  expect(await api.all(`${REPOSITORY}/pending-deployments`)).toHaveLength(2);
  expect(await prod.all('/system/role-templates')).toHaveLength(8);
  expect(await prod.all(USERS)).toHaveLength(12);
  expect(await prod.all(`${ASSIGNMENTS}?$filter=ExpiringSoon`)).toHaveLength(1);
  const assignments = await prod.all(`${ASSIGNMENTS}?$filter=Status gt 0`);
  expect(new Set(assignments.map(({ notInForceBecause }) => notInForceBecause))).toEqual(
    new Set([null, 'notYetActive', 'userNotActive', 'ended']),
  );
  expect(await prod.all(VIOLATIONS)).toMatchObject([{ exceptionReason: expect.any(String) }]);
  expect(await api.all("/system/history?$filter=Type eq 'RoleTemplateDeleted'")).toHaveLength(1);

  const printed = await paste(demo.stdout.match(/^(export|npx) .*/gm)!, {}, { folder: ownData });
  expect(printed).toMatch(/^Allowed.*Handle returns/s);

  await prod.ok('POST', `${REPOSITORY}/commits/3/approvals`);
  await prod.createTemplate("Admin's own");
  const approvals = `${REPOSITORY}/commits/${await prod.commit()}/approvals`;
  expect((await prod.post(approvals)).status).toBe(403);
  expect((await (await prod.logIn('approver', secret)).post(approvals)).status).toBe(201);
  expect(existsSync(folder)).toBe(true);

  expect(await demo.signal('SIGINT')).toBe(0);
  expect(existsSync(folder)).toBe(false);
  expect(readdirSync(ownData)).toEqual([]);
});
