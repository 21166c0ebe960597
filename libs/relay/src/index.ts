export { relayedUpTo } from './company-relay.js';
export * from './kafka-config.js';
export * from './kafka-settings.js';
export { ensureTopic } from './publisher.js';
export * from './relay.js';
