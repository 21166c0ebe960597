import { promote } from '#client';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { writeToTopic } from '../support/kafka/topic.js';
import { freePort } from '../support/ports.js';
import { startCli } from '../support/processes.js';

const PATIENCE_MS = 50_000;

// The tests tell one story, so that one broker, service and deployer serve them all.
describeWithKafka('the deployer', () => {
  let kafka, instance, deployer, dev, prod, buyer;

  const startDeployer = () =>
    startCli(['deployer', '--from', 'dev', '--to', 'PROD'], {
      ...instance.clientEnv,
      ROLEBOOK_KAFKA_BROKERS: kafka.brokers,
    });
  const inject = (text, ...flags) => writeToTopic(kafka.brokers, 'rolebook.events', 'DEV', text, ...flags);
  const untilLogged = (pattern) => eventually(() => expect(deployer.stderr).toMatch(pattern), PATIENCE_MS);
  const untilInProd = (fields) =>
    eventually(async () => expect(await prod.template(buyer)).toMatchObject(fields), PATIENCE_MS);
  const untilNothingPending = () =>
    eventually(async () => expect(await dev.all('/system/repository/pending-deployments')).toEqual([]));
  const commitEvents = async () => (await dev.events()).filter(({ type }) => type === 'CommitRecorded');

  async function commitLevel(requiredUserLevel) {
    await dev.edit(buyer, { requiredUserLevel });
    return dev.commit();
  }

  beforeAll(async () => {
    kafka = await startKafka();
    instance = await startInstance({
      ROLEBOOK_COMPANIES: 'DEV,TEST,PROD',
      ROLEBOOK_KAFKA_BROKERS: kafka.brokers,
      PORT: String(await freePort()),
    });
    [dev, prod] = [instance.api.in('DEV'), instance.api.in('PROD')];
  }, 180_000);
  afterAll(() => kafka?.stop());

  it('promotes a commit from before its start, and one after', async () => {
    buyer = await dev.createTemplate('Buyer', {}, [await dev.createDuty('Order')]);
    await dev.commit();
    deployer = startDeployer();
    await untilInProd({ status: 4, requiredUserLevel: 200 });
    expect(await prod.all(`/system/role-templates/${buyer}/duties`)).toMatchObject([{ name: 'Order' }]);

    await commitLevel(300);
    await untilInProd({ requiredUserLevel: 300 });
    await untilNothingPending();
  });

  it('reports what it cannot read or place, and is not rolled back by an old event', async () => {
    const [old, last] = await commitEvents();
    const { length } = await prod.events();
    const forged = [
      { ...last, data: {} },
      { ...last, logid: 'another' },
      { ...last, data: { commitId: 99 } },
      { ...last, changeend: '999' },
    ];
    inject(['not JSON', ...[...forged, last, old].map((event) => JSON.stringify(event))].join('\n'));

    await untilLogged(/"commitId":1.*older than the one in the target/);
    expect(deployer.stderr.match(/unreadable message/g)).toHaveLength(2);
    for (const report of ['of another log', 'Commit 99 was not found', 'Position 999 is beyond'])
      expect(deployer.stderr).toContain(report);
    expect(await prod.events()).toHaveLength(length);
  });

  it('reports a conflict and leaves the commit pending, and ships a later one once it is settled', async () => {
    await prod.edit(buyer, { description: 'Mended in place' });
    await commitLevel(400);
    await untilLogged(/"commitId":3.*has a change that the bundle lacks/);
    expect((await dev.template(buyer)).repository.isPendingDeployment).toBe(true);

    await prod.ok('POST', `/system/role-templates/${buyer}/discard`);
    await commitLevel(450);
    await untilInProd({ requiredUserLevel: 450, description: null });
    await untilNothingPending();
  });

  it('loses nothing while the API is down, even if it is stopped meanwhile', async () => {
    expect(await deployer.signal('SIGTERM')).toBe(0);
    await commitLevel(500);
    const event = (await commitEvents()).at(-1);
    await instance.stop();
    inject(JSON.stringify(event));

    deployer = startDeployer();
    await untilLogged(/Waiting for the API/);
    expect(await deployer.signal('SIGTERM')).toBe(0);
    deployer = startDeployer();
    await untilLogged(/Waiting for the API/);

    await instance.start();
    await untilInProd({ requiredUserLevel: 500 });
    await untilNothingPending();
  }, 120_000);

  it('takes one older entry in a new commit for an error, not for a commit to skip', async () => {
    const [elsewhere, client] = [instance.api.in('TEST'), (company) => instance.client(company)];
    await promote(client('DEV'), client('TEST'));
    await elsewhere.edit(buyer, { description: 'Mended elsewhere' });
    await elsewhere.commit();
    await promote(client('TEST'), client('PROD'));

    await dev.createTemplate('Picker');
    const commitId = await dev.commit();
    await untilLogged(new RegExp(`"level":(50|"error").*"commitId":${commitId}.*newer version of role template Buyer`));
    expect(await prod.all('/system/role-templates')).toMatchObject([{ description: 'Mended elsewhere' }]);
  });

  it('exits non-zero when its consumer dies', async () => {
    // kafkajs cannot read Snappy, and gives up for good.
    inject('x'.repeat(10_000), '-z', 'snappy');
    expect(await deployer.finished()).toMatchObject({ code: 1, stderr: expect.stringContaining('consumer has died') });
  });
});
