export * from './counted.js';
export * from './digest.js';
export * from './environment.js';
export * from './logger.js';
export * from './memory.js';
export * from './meter.js';
export * from './timeout.js';
export * from './wakeup.js';
