export * from './environment.js';
export * from './logger.js';
