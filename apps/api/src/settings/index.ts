export * from './clients-file.js';
export * from './oidc-rule.js';
export * from './secret-files.js';
export * from './settings.js';
export * from './sign-on-settings.js';
