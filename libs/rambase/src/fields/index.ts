export * from './alphabets.js';
export * from './condition.js';
export * from './field-names.js';
export * from './list-source.js';
export * from './text-order.js';
