export * from './access/lists.js';
export { grantsAt, type StoredGrant } from './decisions/grants.js';
export * from './decisions/holdings.js';
export * from './definitions/lists.js';
export * from './read-model.js';
export type { HistoryEntry } from './repository/history.js';
export * from './repository/lists.js';
export type { StoredCatalog, StoredCommit } from './stored-catalog.js';
export { TEMPLATES, templatesAt } from './templates/lists.js';
