// `npm run kafka`: a broker for people without Docker.
import { isFree } from '../ports.js';
import { kafkaUnavailableReason, startKafka } from './broker.js';

const PORT = 9092;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const unavailable = kafkaUnavailableReason();
if (unavailable) fail(`${unavailable} Install it, or use docker/compose.yaml.`);
if (!(await isFree(PORT))) fail(`Port ${PORT} is taken. If Kafka already runs there, use that one; otherwise free it.`);

console.log('Starting Kafka. The first run fetches about 45 MB with Maven.');
const kafka = await startKafka({
  port: PORT,
  onCrash: (log) => fail(`Kafka ended unexpectedly. Its log ends:\n${log}`),
}).catch((error: Error) => fail(error.message));

console.log(`Kafka is running. Start Rolebook with:\n\n  ROLEBOOK_KAFKA_BROKERS=${kafka.brokers}\n`);
console.log('Ctrl-C stops it and discards its messages.');

// The broker alone does not keep this process alive.
const keepAlive = setInterval(() => {}, 60_000);
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => void kafka.stop().finally(() => clearInterval(keepAlive)));
}
