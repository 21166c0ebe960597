// Prints each change once, when it is whole.
import process from 'node:process';
import kafkajs from 'kafkajs';

const kafka = new kafkajs.Kafka({ brokers: process.env.ROLEBOOK_KAFKA_BROKERS.split(','), logLevel: 1 });
const consumer = kafka.consumer({ groupId: `example-${process.pid}` });

// A real consumer stores a change's ids in the same transaction as its effects.
const handledIds = new Set();
// By company: the events of a change that is not yet whole.
const changes = new Map();

function onEvent(event) {
  // Not by its sequence, which a restored log uses again.
  if (handledIds.has(event.id)) return;
  handledIds.add(event.id);

  // What is left of a change that a restore cut short is dropped.
  const change = changes.get(event.source) ?? [];
  if (Number(change.at(-1)?.sequence) !== Number(event.sequence) - 1) change.length = 0;
  change.push(event);
  changes.set(event.source, change);

  if (event.sequence === event.changeend) {
    const types = change.splice(0).map(({ type }) => type);
    console.log(JSON.stringify([event.source, Number(event.sequence), ...types]));
  }
}

await consumer.connect();
await consumer.subscribe({ topic: process.env.ROLEBOOK_KAFKA_TOPIC ?? 'rolebook.events', fromBeginning: true });
await consumer.run({ eachMessage: async ({ message }) => onEvent(JSON.parse(message.value)) });
