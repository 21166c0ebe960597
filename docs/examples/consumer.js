// Prints each change once, when it is whole.
import process from 'node:process';
import kafkajs from 'kafkajs';

const kafka = new kafkajs.Kafka({ brokers: process.env.ROLEBOOK_KAFKA_BROKERS.split(','), logLevel: 1 });
const consumer = kafka.consumer({ groupId: `example-${process.pid}` });

// One number per log id and company. A real consumer stores it in the same transaction as the change's effects.
const streams = new Map();

function onEvent(event) {
  const key = event.logid + event.source;
  const stream = streams.get(key) ?? { last: 0, change: [] };
  streams.set(key, stream);

  if (Number(event.sequence) <= stream.last) return;
  stream.last = Number(event.sequence);
  stream.change.push(event);

  if (event.sequence === event.changeend) {
    const types = stream.change.splice(0).map(({ type }) => type);
    console.log(JSON.stringify([event.source, stream.last, ...types]));
  }
}

await consumer.connect();
await consumer.subscribe({ topic: process.env.ROLEBOOK_KAFKA_TOPIC ?? 'rolebook.events', fromBeginning: true });
await consumer.run({ eachMessage: async ({ message }) => onEvent(JSON.parse(message.value)) });
