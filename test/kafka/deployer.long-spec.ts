import { inForce, REPOSITORY } from '../repository/shipping.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { startKafka } from '../support/kafka/broker.js';
import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { startCli } from '../support/processes.js';
import { fileWith } from '../support/server.js';

const PATIENCE_MS = 50_000;
const APPROVER = {
  clientId: 'approver',
  secret: 'secret',
  userId: 7,
  companies: ['DEV', 'PROD'],
  permissions: ['repository:approve'],
};

describeWithKafka('the deployer, where both companies need approvals', () => {
  let kafka;
  beforeAll(async () => void (kafka = await startKafka()), 180_000);
  afterAll(() => kafka?.stop());

  it('waits for each, lets a newer commit replace the one that it awaits, and goes on after a restart', async () => {
    const brokers = { ROLEBOOK_KAFKA_BROKERS: kafka.brokers };
    const instance = await startInstance({
      ...brokers,
      ROLEBOOK_APPROVAL_COMPANIES: 'DEV,PROD',
      ROLEBOOK_CLIENTS_FILE: fileWith(JSON.stringify([APPROVER])),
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
    expect(await prod.events()).toEqual([]);
    await approve('DEV', 1);
    await untilAwaiting('PROD', 1);

    await dev.createTemplate('Seller');
    await approve('DEV', await dev.commit());
    await untilLogged(/"commitId":1,"newerCommitId":2/);
    await untilAwaiting('PROD', 2);
    expect([await inForce(dev), await inForce(prod)]).toEqual([{}, {}]);

    expect(await deployer.signal('SIGTERM')).toBe(0);
    await approve('PROD', 2);
    deployer = start();
    await untilLogged(/"commitId":2.*Promoted/);
    expect([await inForce(dev), await inForce(prod)]).toEqual(Array(2).fill({ Buyer: [], Seller: [] }));
  }, 240_000);
});
