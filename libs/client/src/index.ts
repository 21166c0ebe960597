export * from './public.js';
export * from './resources.js';
