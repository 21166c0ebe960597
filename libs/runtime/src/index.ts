export * from './counted.js';
export * from './digest.js';
export * from './wakeup.js';
export * from './environment.js';
export * from './logger.js';
export * from './timeout.js';
