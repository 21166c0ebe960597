import { existsSync, readdirSync } from 'node:fs';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { startCli, temporaryFolder } from '../support/processes.js';

it('serves an example catalog that touches none of your data, and removes it afterwards', async () => {
  const ownData = temporaryFolder();
  const demo = startCli(['demo'], {
    PORT: '0',
    ROLEBOOK_DATA_DIR: ownData,
    ROLEBOOK_COMPANIES: 'OWN',
    // Values that would stop the start if they were read.
    ROLEBOOK_EVENTSTORE_URL: 'not a connection string',
    ROLEBOOK_KAFKA_BROKERS: 'not a broker',
  });
  await eventually(() => expect(demo.stdout + demo.stderr).toContain('Ctrl-C'), 50_000);
  const [, url, secret, folder] = /is at (\S+).*secret (\S+).*which is in ([^\n]+)/s.exec(demo.stdout)!;

  const api = await new Api(url).logIn('admin', secret);
  expect(await api.all('/system/repository/changes')).toHaveLength(2);
  expect(await api.all('/system/repository/pending-deployments')).toHaveLength(2);
  expect(await api.in('PROD').all('/system/role-templates')).toHaveLength(6);
  expect(existsSync(folder)).toBe(true);

  expect(await demo.signal('SIGINT')).toBe(0);
  expect(existsSync(folder)).toBe(false);
  expect(readdirSync(ownData)).toEqual([]);
});
