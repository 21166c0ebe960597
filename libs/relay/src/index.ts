export { relayedUpTo } from './company-relay.js';
export { KafkaRefusal, refusalOf, rootCause } from './kafka-refusal.js';
export * from './kafka-settings.js';
export { kafkaConfig } from './kafkajs.js';
export * from './relay.js';
export { Topic } from './topic.js';
