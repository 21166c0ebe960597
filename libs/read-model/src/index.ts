export * from './definitions/lists.js';
export * from './read-model.js';
export type { HistoryEntry } from './repository/history.js';
export * from './repository/lists.js';
export type { StoredCatalog, StoredCommit } from './stored-catalog.js';
export { TEMPLATES } from './templates/lists.js';
