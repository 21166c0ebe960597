import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { startEventStore } from '../support/eventstore/start.js';
import { eventually } from '../support/eventually.js';
import { Instance } from '../support/instance.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { freePort } from '../support/ports.js';
import { EXECUTABLE, ROOT, Running, temporaryFolder } from '../support/processes.js';
import { blocks } from './manual.js';

describeWithKafka('docs/eventstoredb.md', () => {
  let servers, kafka;
  beforeAll(async () => {
    [servers, kafka] = await Promise.all([startEventStore(), startKafka()]);
  }, 180_000);
  afterAll(() => Promise.all([servers?.stop(), kafka?.stop()]));

  it('leads from the embedded log to a consumer that has its events', async () => {
    const [folder, PORT] = [temporaryFolder(), `${await freePort()}`];
    symlinkSync(join(ROOT, 'docs'), join(folder, 'docs'));
    const embedded = new Instance({
      ROLEBOOK_DATA_DIR: join(folder, 'data'),
      ROLEBOOK_ADMIN_SECRET: undefined,
      ROLEBOOK_TOKEN_SECRET: undefined,
    });
    await embedded.start();
    const secret = readFileSync(join(embedded.dataDir, 'admin-secret'), 'utf8');
    await (await embedded.api.logIn('admin', secret)).createTemplate('Buyer');
    await embedded.stop();

    // Each terminal's last command runs until it is stopped, so it takes the shell's place.
    const rolebook = `'${process.execPath}' '${EXECUTABLE}'`;
    const terminal = (commands: string) =>
      new Running(
        [
          'sh',
          '-ec',
          commands
            .replaceAll('npx rolebook', rolebook)
            .replace('npm start', `exec ${rolebook} serve`)
            .replace(/^(\S+) node /m, `exec env $1 '${process.execPath}' `)
            .replaceAll('127.0.0.1:2113', new URL(servers.url).host)
            .replaceAll('127.0.0.1:9092', kafka.brokers)
            .replaceAll(':3000/', `:${PORT}/`),
        ],
        { PORT },
        folder,
      );
    const [secrets, start, follow] = blocks('eventstoredb.md', 'sh');

    const service = terminal(secrets + start);
    await eventually(() => expect(service.stderr).toContain('Relaying to Kafka'), 60_000);
    const consumer = terminal(follow);
    await eventually(() => expect(consumer.stdout).toContain('RoleTemplateCreated'), 60_000);
    expect(consumer.stdout).toMatch(/"log":"up".*"relay":"relaying"/);
    await Promise.all([service.signal('SIGKILL'), consumer.signal('SIGKILL')]);
  }, 180_000);
});
