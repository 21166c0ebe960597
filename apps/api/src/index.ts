export * from './serve.js';
export * from './settings/secret-files.js';
export * from './settings/settings.js';
export * from './store.js';
