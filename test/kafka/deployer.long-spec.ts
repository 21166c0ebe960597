import { inForce } from '../repository/shipping.js';
import { eventually } from '../support/eventually.js';
import { startProxy } from '../support/gateways.js';
import { startInstance } from '../support/instance.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { startCli } from '../support/processes.js';
import { clientsFile, REPOSITORY } from '../support/server.js';

const PATIENCE_MS = 50_000;
const APPROVER = {
  clientId: 'approver',
  secret: 'secret',
  userId: 7,
  companies: ['DEV', 'PROD'],
  permissions: ['repository:approve'],
};

describeWithKafka('the deployer', () => {
  let kafka;
  beforeAll(async () => void (kafka = await startKafka()), 180_000);
  afterAll(() => kafka?.stop());

  it("waits for each company's approval, lets a newer commit replace the one that it awaits, and goes on after a restart", async () => {
    const brokers = { ROLEBOOK_KAFKA_BROKERS: kafka.brokers };
    const instance = await startInstance({
      ...brokers,
      ROLEBOOK_APPROVAL_COMPANIES: 'DEV,PROD',
      ...clientsFile([APPROVER]),
    });
    const [dev, prod, approver] = [
      instance.api,
      instance.api.in('PROD'),
      await instance.api.logIn('approver', 'secret'),
    ];
    const approve = (company, id) => approver.in(company).ok('POST', `${REPOSITORY}/commits/${id}/approvals`);
    const start = () => startCli(['deployer', '--from', 'DEV', '--to', 'PROD'], { ...instance.clientEnv, ...brokers });
    const untilLogged = (pattern) => eventually(() => expect(deployer.stderr).toMatch(pattern), PATIENCE_MS);
    const untilAwaiting = (company, id) =>
      untilLogged(RegExp(`"company":"${company}","awaitedCommitId":${id},.*Waiting for approval`));

    await dev.createTemplate('Buyer');
    await dev.commit();
    let deployer = start();
    await untilAwaiting('DEV', 1);
    expect(await prod.events()).toMatchObject([{ type: 'ApprovalRequired' }]);
    await approve('DEV', 1);
    await untilAwaiting('PROD', 1);

    await dev.createTemplate('Seller');
    await approve('DEV', await dev.commit());
    await untilLogged(/"commitId":1,"newerCommitId":2/);
    await untilAwaiting('PROD', 2);
    expect([await inForce(dev), await inForce(prod)]).toEqual([{}, {}]);

    const looks = () => instance.process.stderr.match(/"path":"\/system\/repository\/excerpts"/g)!.length;
    const [looked, { length }] = [looks(), await prod.events()];
    await eventually(() => expect(looks()).toBeGreaterThan(looked + 6), PATIENCE_MS);
    expect(await prod.events()).toHaveLength(length);

    expect(await deployer.signal('SIGTERM')).toBe(0);
    await approve('PROD', 2);
    deployer = start();
    await untilLogged(/"commitId":2.*Promoted/);
    expect([await inForce(dev), await inForce(prod)]).toEqual(Array(2).fill({ Buyer: [], Seller: [] }));
    // Both tests' deployers are of one consumer group.
    expect(await deployer.signal('SIGTERM')).toBe(0);
  }, 240_000);

  it('promotes through HTTP_PROXY, and reaches Kafka directly', async () => {
    const brokers = { ROLEBOOK_KAFKA_BROKERS: kafka.brokers, ROLEBOOK_KAFKA_TOPIC: 'proxied' };
    const { url, api, clientEnv } = await startInstance(brokers);
    const proxy = await startProxy({ plain: url, secure: url });
    const id = await api.createTemplate('Buyer');
    await api.commit();

    const proxied = { http_proxy: proxy.url, no_proxy: undefined, NO_PROXY: undefined };
    startCli(['deployer', '--from', 'DEV', '--to', 'PROD'], { ...clientEnv, ...brokers, ...proxied });
    await eventually(async () => expect(await api.template(id)).toMatchObject({ status: 4 }), 90_000);
    expect(proxy.seen).toContain(`POST ${url}/system/repository/imports`);
    expect(proxy.seen.filter((line) => !line.includes(`${url}/`))).toEqual([]);
  }, 180_000);
});
