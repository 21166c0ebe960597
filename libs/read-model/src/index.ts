export type { Commit, HistoryEntry } from './history.js';
export * from './lists.js';
export * from './read-model.js';
export type { StoredCatalog } from './stored-catalog.js';
