export * from './definitions/lists.js';
export * from './read-model.js';
export type { Commit, HistoryEntry } from './repository/history.js';
export * from './repository/lists.js';
export type { StoredCatalog } from './stored-catalog.js';
export { TEMPLATES } from './templates/lists.js';
