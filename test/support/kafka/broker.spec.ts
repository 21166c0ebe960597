import { Kafka, type KafkaConfig, logLevel, type Message, Partitioners, type SASLOptions } from 'kafkajs';
import { readFileSync } from 'node:fs';
import { type KafkaBroker, startKafka } from './broker.js';
import { describeWithKafka } from './describe-with-kafka.js';
import { readTopic } from './topic.js';

async function send(config: KafkaConfig, topic: string, message: Message): Promise<void> {
  const client = new Kafka({ logLevel: logLevel.NOTHING, ...config });
  const producer = client.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  try {
    await producer.connect();
    await producer.send({ topic, messages: [message] });
  } finally {
    await producer.disconnect();
  }
}

describeWithKafka('the test broker', () => {
  let kafka: KafkaBroker;

  beforeAll(async () => {
    kafka = await startKafka({ secure: true });
  }, 180_000);

  afterAll(() => kafka?.stop());

  function secureConfig(mechanism: string, password = kafka.secure!.password): KafkaConfig {
    const { brokers, caFile, username } = kafka.secure!;
    const sasl = { mechanism, username, password } as SASLOptions;
    return { brokers: [brokers], ssl: { ca: readFileSync(caFile, 'utf8') }, sasl };
  }

  it('reads a missing topic as empty', async () => {
    expect(await readTopic(kafka.brokers, 'missing')).toEqual([]);
  });

  it.each(['plain', 'scram-sha-256', 'scram-sha-512'])('takes a %s login over TLS', async (mechanism) => {
    await send(secureConfig(mechanism), mechanism, { key: 'DEV', value: '1' });
    expect(await readTopic(kafka.brokers, mechanism)).toEqual([{ key: 'DEV', headers: {}, value: 1 }]);
  });

  it('refuses a wrong password', async () => {
    const config = { ...secureConfig('scram-sha-512', 'wrong'), retry: { retries: 0 } };
    await expect(send(config, 'refused', { value: '1' })).rejects.toThrow(/authentication failed/i);
  });

  it('keeps its messages through a kill', async () => {
    const message = { key: 'DEV', headers: { 'content-type': 'application/json' }, value: { name: 'Lønn\n"😀"' } };
    await send({ brokers: [kafka.brokers] }, 'kept', { ...message, value: JSON.stringify(message.value) });

    await kafka.kill();
    await expect(readTopic(kafka.brokers, 'kept')).rejects.toThrow('kcat could not read');
    await kafka.start();
    expect(await readTopic(kafka.brokers, 'kept')).toEqual([message]);
  });
});
