// The schemas of the answers give their types, the OpenAPI document and the names that $select takes.
export * from './answers/access.js';
export * from './answers/audit.js';
export * from './answers/control.js';
export * from './answers/decisions.js';
export * from './answers/definitions.js';
export * from './answers/repository.js';
export * from './answers/spreadsheets.js';
export * from './answers/system.js';
export * from './answers/templates.js';
export * from './cloud-event.js';
export * from './decision-reasons.js';
export * from './domain-values.js';
export * from './errors/api-error.js';
export type { AccessErrorCode } from './errors/messages/access.js';
export * from './errors/messages/index.js';
export type { LogErrorCode } from './errors/messages/log.js';
export * from './errors/nouns.js';
export * from './language.js';
