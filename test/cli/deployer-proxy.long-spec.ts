import { describeWithKafka } from '../support/kafka/describe-with-kafka.js';
import { eventually } from '../support/eventually.js';
import { startInstance } from '../support/instance.js';
import { startKafka } from '../support/kafka/broker.js';
import { startCli } from '../support/processes.js';
import { closeRelays, startProxy } from '../support/gateways.js';

describeWithKafka('the deployer', () => {
  let kafka;
  beforeAll(async () => void (kafka = await startKafka()), 180_000);
  afterAll(async () => {
    closeRelays();
    await kafka?.stop();
  });

  it('promotes through HTTP_PROXY, and reaches Kafka directly', async () => {
    const brokers = { ROLEBOOK_KAFKA_BROKERS: kafka.brokers };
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
