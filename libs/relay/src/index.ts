export { relayedUpTo } from './company-relay.js';
export * from './kafka-config.js';
export { KafkaRefusal, refusalOf, rootCause } from './kafka-refusal.js';
export * from './kafka-settings.js';
export * from './relay.js';
export { Topic } from './topic.js';
