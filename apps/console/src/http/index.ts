export * from './cookies.js';
export * from './form-guard.js';
export * from './page-size.js';
export * from './routes.js';
export * from './submission.js';
export * from './visit.js';
