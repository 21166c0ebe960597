// What the rules of every feature are written in: the state, its events, and the questions and refusals about them.
export * from './authors.js';
export * from './catalog.js';
export * from './events.js';
export * from './fields.js';
export * from './kinds.js';
export * from './lineage.js';
export * from './lookups.js';
export * from './memoized.js';
export * from './moves.js';
export * from './names.js';
export * from './object-events.js';
export * from './people.js';
export * from './permissions.js';
export * from './refusal.js';
export * from './version.js';
